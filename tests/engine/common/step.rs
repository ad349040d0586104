//! Writes STEP files of solids whose measures are known.

use glam::{DVec2, DVec3, dvec3};
use std::f64::consts::FRAC_1_SQRT_2;

pub const MILLIMETRE: &str = "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))";
pub const METRE: &str = "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.))";

/// A corner of a profile, as its radius and height. The side from it to the next is straight, or a
/// quarter of a circle about `centre`.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub at: DVec2,
    pub centre: Option<DVec2>,
}

/// How the faces of a turned solid are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surfaces {
    Elementary,
    Revolutions,
    Splines,
}

/// A part or an assembly.
pub struct Product {
    definition: String,
    shape: String,
    origin: String,
}

#[derive(Default)]
pub struct Step {
    entities: Vec<String>,
}

impl Step {
    /// Returns the reference to it.
    pub fn add(&mut self, entity: impl Into<String>) -> String {
        self.entities.push(entity.into());
        format!("#{}", self.entities.len())
    }

    pub fn text(&self) -> String {
        let mut text =
            "ISO-10303-21;\nHEADER;\nFILE_NAME('a;b',''); /* it's */\nENDSEC;\nDATA;\n".to_owned();
        for (index, entity) in self.entities.iter().enumerate() {
            text += &format!("#{}={entity};\n", index + 1);
        }
        text + "ENDSEC;\nEND-ISO-10303-21;\n"
    }

    pub fn point(&mut self, DVec3 { x, y, z }: DVec3) -> String {
        self.add(format!("CARTESIAN_POINT('',({x:?},{y:?},{z:?}))"))
    }

    pub fn direction(&mut self, DVec3 { x, y, z }: DVec3) -> String {
        self.add(format!("DIRECTION('',({x:?},{y:?},{z:?}))"))
    }

    pub fn frame(&mut self, origin: DVec3, z: DVec3, x: DVec3) -> String {
        let parts = [self.point(origin), self.direction(z), self.direction(x)].join(",");
        self.add(format!("AXIS2_PLACEMENT_3D('',{parts})"))
    }

    pub fn level(&mut self, z: f64) -> String {
        self.frame(DVec3::Z * z, DVec3::Z, DVec3::X)
    }

    /// A closed edge that starts at a point.
    pub fn ring(&mut self, start: DVec3, curve: String) -> String {
        let point = self.point(start);
        let vertex = self.add(format!("VERTEX_POINT('',{point})"));
        let curve = self.add(curve);
        self.add(format!("EDGE_CURVE('',{vertex},{vertex},{curve},.T.)"))
    }

    /// Each ring comes with whether the face is on its left.
    pub fn face(&mut self, surface: String, is_front: bool, rings: &[(&String, bool)]) -> String {
        let mut bounds = Vec::new();
        for &(edge, is_forward) in rings {
            let edge = self.add(format!("ORIENTED_EDGE('',*,*,{edge},{})", flag(is_forward)));
            let ring = self.add(format!("EDGE_LOOP('',({edge}))"));
            bounds.push(self.add(format!("FACE_BOUND('',{ring},.T.)")));
        }
        let surface = self.add(surface);
        self.add(format!("ADVANCED_FACE('',({}),{surface},{})", bounds.join(","), flag(is_front)))
    }

    pub fn shell(&mut self, faces: &[String]) -> String {
        self.add(format!("CLOSED_SHELL('',({}))", faces.join(",")))
    }

    pub fn solid(&mut self, name: &str, faces: &[String]) -> String {
        let shell = self.shell(faces);
        self.add(format!("MANIFOLD_SOLID_BREP('{name}',{shell})"))
    }

    /// The faces of a box with a corner at the origin, as polygons.
    pub fn box_faces(&mut self, size: DVec3) -> Vec<String> {
        let corner =
            |bits: u8| size * dvec3((bits & 1).into(), (bits >> 1 & 1).into(), (bits >> 2).into());
        let points: Vec<String> = (0..8).map(|bits| self.point(corner(bits))).collect();
        let sides =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let face = |side: [usize; 4]| {
            let corners = side.map(|corner| points[corner].as_str()).join(",");
            let ring = self.add(format!("POLY_LOOP('',({corners}))"));
            let bound = self.add(format!("FACE_OUTER_BOUND('',{ring},.T.)"));
            self.add(format!("FACE('',({bound}))"))
        };
        sides.map(face).into()
    }

    /// The faces of a counter-clockwise profile that is turned about Z. They have no seams.
    pub fn turned(&mut self, profile: &[Corner], surfaces: Surfaces) -> Vec<String> {
        let mut rings = Vec::new();
        for (index, Corner { at, .. }) in profile.iter().enumerate() {
            let start = (DVec2::from_angle(index as f64) * at.x).extend(at.y);
            rings.push((at.x > 0.0).then(|| {
                let circle = format!("CIRCLE('',{},{:?})", self.level(at.y), at.x);
                self.ring(start, circle)
            }));
        }
        let mut faces = Vec::new();
        for (index, &from) in profile.iter().enumerate() {
            let next = (index + 1) % profile.len();
            let to = profile[next].at;
            let ends = [(&rings[index], true), (&rings[next], false)];
            let ends: Vec<_> =
                ends.iter().filter_map(|(ring, way)| Some((ring.as_ref()?, *way))).collect();
            if !ends.is_empty() {
                let (surface, is_front) = match surfaces {
                    Surfaces::Elementary => self.elementary(from, to),
                    Surfaces::Revolutions => (self.revolution(from, to), true),
                    Surfaces::Splines => (self.spline(from, to), true),
                };
                faces.push(self.face(surface, is_front, &ends));
            }
        }
        faces
    }

    fn elementary(&mut self, from: Corner, to: DVec2) -> (String, bool) {
        let run = to - from.at;
        if let Some(centre) = from.centre {
            let frame = self.level(centre.y);
            let radius = centre.distance(to);
            let surface = match centre.x {
                0.0 => format!("SPHERICAL_SURFACE('',{frame},{radius:?})"),
                major => format!("TOROIDAL_SURFACE('',{frame},{major:?},{radius:?})"),
            };
            return (surface, (from.at - centre).perp_dot(run) > 0.0);
        }
        let frame = self.level(to.y);
        if run.y == 0.0 {
            return (format!("PLANE('',{frame})"), run.x < 0.0);
        }
        let surface = match (run.x / run.y).atan().to_degrees() {
            0.0 => format!("CYLINDRICAL_SURFACE('',{frame},{:?})", to.x),
            angle => format!("CONICAL_SURFACE('',{frame},{:?},{angle:?})", to.x),
        };
        (surface, run.y > 0.0)
    }

    /// Of the whole line or circle, which may cross the axis.
    fn revolution(&mut self, from: Corner, to: DVec2) -> String {
        let upright = |at: DVec2| dvec3(at.x, 0.0, at.y);
        let curve = if let Some(centre) = from.centre {
            let axis = upright(from.at - centre).cross(upright(to - centre));
            let frame = self.frame(upright(centre), axis, DVec3::X);
            format!("CIRCLE('',{frame},{:?})", centre.distance(to))
        } else {
            let direction = self.direction(upright(to - from.at));
            let vector = self.add(format!("VECTOR('',{direction},1.)"));
            format!("LINE('',{},{vector})", self.point(upright(from.at)))
        };
        let curve = self.add(curve);
        let axis = format!("AXIS1_PLACEMENT('',{},$)", self.point(DVec3::ZERO));
        format!("SURFACE_OF_REVOLUTION('',{curve},{})", self.add(axis))
    }

    /// A quarter of a circle is a quadratic whose middle point, at the corner, weighs √½.
    fn spline(&mut self, from: Corner, to: DVec2) -> String {
        let middle = from
            .centre
            .map_or((from.at.midpoint(to), 1.0), |centre| (from.at + to - centre, FRAC_1_SQRT_2));
        let section = [(from.at, 1.0), middle, (to, 1.0)];
        let mut points = Vec::new();
        let mut weights = Vec::new();
        for [x, y] in [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]]
        {
            let round = DVec2::new(x.into(), y.into());
            points.push(section.map(|(at, _)| self.point((round * at.x).extend(at.y))).join(","));
            weights.push(
                section.map(|(_, weight)| format!("{:?}", weight / round.length())).join(","),
            );
        }
        format!(
            "(BOUNDED_SURFACE() B_SPLINE_SURFACE(2,2,(({})),.UNSPECIFIED.,.T.,.F.,.F.) \
             B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(3,3),(0.,1.,2.,3.,4.),(0.,1.),.UNSPECIFIED.) \
             RATIONAL_B_SPLINE_SURFACE((({}))) SURFACE())",
            points.join("),("),
            weights.join("),(")
        )
    }

    pub fn inch(&mut self) -> String {
        let millimetre = self.add(MILLIMETRE);
        let measure =
            self.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),{millimetre})"));
        format!("(CONVERSION_BASED_UNIT('INCH',{measure}) LENGTH_UNIT() NAMED_UNIT(*))")
    }

    /// Its angles are in degrees.
    pub fn product(&mut self, name: &str, unit: &str, items: &[String]) -> Product {
        let length = self.add(unit);
        let radian = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
        let degree = self.add(format!("PLANE_ANGLE_MEASURE_WITH_UNIT(1.745329252E-2,{radian})"));
        let angle =
            self.add(format!("(CONVERSION_BASED_UNIT('DEGREE',{degree}) PLANE_ANGLE_UNIT())"));
        let context = self.add(format!(
            "(GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle})) REPRESENTATION_CONTEXT('',''))"
        ));
        let origin = self.level(0.0);
        let shape = self.add(format!("SHAPE_REPRESENTATION('',({origin}),{context})"));
        if !items.is_empty() {
            let items = items.join(",");
            let bodies =
                self.add(format!("ADVANCED_BREP_SHAPE_REPRESENTATION('',({items}),{context})"));
            self.add(format!("SHAPE_REPRESENTATION_RELATIONSHIP('','',{shape},{bodies})"));
        }
        let product = self.add(format!("PRODUCT('id','{name}','',())"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition = self.add(format!("PRODUCT_DEFINITION('','',{formation},$)"));
        let owner = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({owner},{shape})"));
        Product { definition, shape, origin }
    }

    /// Puts a part at a frame of an assembly. Programs differ in which of the two they name first.
    pub fn place(&mut self, part: &Product, assembly: &Product, frame: &str, is_part_first: bool) {
        let mut shapes = [part.shape.as_str(), &assembly.shape];
        let mut frames = [part.origin.as_str(), frame];
        if !is_part_first {
            shapes.reverse();
            frames.reverse();
        }
        let transform =
            self.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{})", frames.join(",")));
        let relationship = self.add(format!(
            "(REPRESENTATION_RELATIONSHIP('','',{}) \
             REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transform}) \
             SHAPE_REPRESENTATION_RELATIONSHIP())",
            shapes.join(",")
        ));
        let usage = self.add(format!(
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)",
            assembly.definition, part.definition
        ));
        let owner = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
        self.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relationship},{owner})"));
    }

    /// An item that is a copy of a part at a frame.
    pub fn mapped(&mut self, part: &Product, frame: &str) -> String {
        let map = self.add(format!("REPRESENTATION_MAP({},{})", part.origin, part.shape));
        self.add(format!("MAPPED_ITEM('',{map},{frame})"))
    }

    /// The file of one solid, in millimetres.
    pub fn part(mut self, faces: &[String]) -> String {
        let solid = self.solid("", faces);
        self.product("Part", MILLIMETRE, &[solid]);
        self.text()
    }
}

fn flag(is_true: bool) -> &'static str {
    if is_true { ".T." } else { ".F." }
}
