//! What the mesh readers can say. Each sentence follows the file's name, which the caller adds.
//! What the repair of a mesh can say is in `scene::mesh`.

use crate::message::{Message, messages};

messages! { "mesh":
    // Any format
    error(EmptyFile) empty_file() = "is empty. Export or download it again.";
    error(UnknownFormat) unknown_format() =
        "is not a mesh that Beadwork reads. Export the model as STEP, STL, OBJ or 3MF.";
    error(TruncatedFile) read_failed(cause: &str) = "cannot be read to its end: {cause}.";
    error(TruncatedFile) cut_off(sign: Message) =
        "is cut off: it {sign}. Export or download it again.";
    warning odd_ending(sign: Message) = "{sign}, but the solid in it is whole.";

    // ASCII STL and OBJ
    error(TruncatedFile) cut_off_in_line(line: u32) [line(line)] =
        "is cut off in line {line}. Export or download it again.";
    error(MalformedFile) bad_line(text: &str, line: u32, fault: Message) [line(line)] =
        "has \"{text}\" in line {line}, where {fault}. Export it again.";
    phrase short_vertex() = "a vertex needs three numbers";
    phrase short_facet() = "a facet ends with fewer than three vertices";
    phrase short_face() = "a face needs three vertices";
    phrase unknown_vertex() = "a face names a vertex that does not exist";

    // STL
    error(TruncatedFile) cut_off_in_facet() =
        "is cut off in the middle of a facet. Export or download it again.";
    warning more_than_stated(stated: u64, held: usize) =
        "states {stated} triangles and holds {held}. All were read.";
    warning stray_vertices(count: usize) =
        "has {count:facet} with stray extra vertices, which were left out.";
    phrase fewer_than_stated(stated: u64, held: usize) =
        "states {stated} triangles and holds {held}";
    phrase no_endsolid() = "has no \"endsolid\" at its end";

    // OBJ
    error(LimitExceeded) too_many_corners(limit: usize) =
        "has a concave face with more than {limit} corners. Export it as triangles.";
    phrase ends_in_mid_line() = "ends in mid-line with vertices unused";

    // PLY
    error(UnknownFormat) point_cloud(points: usize) =
        "is a point cloud: it has {points:point} and no faces. \
         Rebuild its surface in a program such as MeshLab, and export that.";
    error(MalformedFile) no_coordinates() =
        "has vertices without the properties x, y and z. Export it again.";
    error(MalformedFile) no_corners() =
        "has faces without the list vertex_indices. Export it again.";
    error(MalformedFile) bad_record(element: &str, number: usize, fault: Message) =
        "is damaged in {element} {number}, where {fault}. Export it again.";
    phrase ends_in_header() = "has no \"end_header\"";
    phrase fewer_records(element: &str, stated: usize, held: usize) =
        "states {stated} of the element \"{element}\" and holds {held}";
    phrase not_a_declaration() = "the header needs a format, an element or a property";
    phrase missing_value() = "a number is missing";
    phrase bad_length() = "a list needs a length";

    // 3MF and AMF
    error(TruncatedFile) cut_off_in_xml(place: Message) = "is cut off in {place}. Export it again.";
    error(MalformedFile) broken_xml(place: Message, cause: &str) =
        "has broken XML in {place} ({cause}). Export it again.";
    phrase zip_entry(path: &str) = "{path}";
    phrase amf_document() = "its AMF";
    error(MalformedFile) bad_attribute(key: &str, element: &str) =
        "has no valid \"{key}\" in <{element}>. Export it again.";
    error(MalformedFile) unknown_unit(unit: &str) =
        "is in the unknown unit \"{unit}\". Export it in millimetres.";
    error(MalformedFile) missing_object(id: &str) =
        "refers to object {id}, which is not in it. Export it again.";
    error(MalformedFile) missing_vertex(id: &str) =
        "has a triangle in object {id} whose vertex does not exist. Export it again.";
    error(LimitExceeded) nested_too_deep(references: Message, limit: usize) =
        "nests {references} more than {limit} deep, or inside themselves. Export it again.";
    error(LimitExceeded) too_many_references(references: Message, limit: usize) =
        "places more than the limit of {limit} {references}. Export it as one mesh.";
    phrase components() = "components";
    phrase constellations() = "constellations";
    warning modifiers_ignored() =
        "has modifier, support or negative volumes. They are ignored; check the preview.";

    // 3MF
    error(UnknownFormat) zip_without_model() =
        "is a zip file, but not a 3MF. Unpack it, or export the model as STL, OBJ or 3MF.";
    error(UnknownFormat) beam_lattice() = "holds a beam lattice. Export it as a plain mesh.";
    error(MalformedFile) missing_entry(path: &str) =
        "refers to {path}, which is not in it. Export it again.";
    error(MalformedFile) bad_transform(text: &str) =
        "has the transform \"{text}\", not twelve numbers. Export it again.";
    error(LimitExceeded) too_many_parts(limit: usize) =
        "has more than the limit of {limit} parts. Save fewer in one project.";
    error(LimitExceeded) too_many_modifiers(limit: usize) =
        "has more than {limit} modifiers in one object. Export it as STL.";

    // AMF
    error(MalformedFile) not_a_number(text: &str, element: &str, id: &str) =
        "has \"{text}\" in <{element}> of object {id}, not a number. Export it again.";
    error(MalformedFile) missing_coordinate(id: &str) =
        "has a vertex in object {id} that lacks a coordinate. Export it again.";
    error(MalformedFile) circular_constellations() =
        "has constellations that contain themselves. Export it again.";
    warning curved_triangles() =
        "has curved triangles, which are read as flat ones. Export it more finely if that shows.";

    // Height maps
    error(MalformedFile) unreadable_image(megapixels: usize) =
        "is an image that is damaged, or has more than {megapixels} million pixels. \
         Save it again, smaller.";
}
