//! The axis of a region as a graph of points with widths. It is trimmed of what is not worth
//! drawing, and then walked into strokes. A node is removed by taking its links away.

use crate::geometry::stroke::{Stroke, StrokePoint};

/// A stroke's heading is taken over this many points, since the axis wobbles from one to the next.
const HEADING_POINTS: usize = 4;

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
}

struct Node {
    point: StrokePoint,
    /// It lies between sides that are about parallel, and not in a corner.
    in_strip: bool,
    /// The indices of its neighbours: one at a loose end, and three or more at a fork.
    links: Vec<usize>,
}

/// A short side branch.
struct Spur {
    /// From its tip straight to the fork.
    reach: f64,
    fork: usize,
    nodes: Vec<usize>,
}

impl Graph {
    /// Returns the new node's index.
    pub fn add(&mut self, point: StrokePoint, in_strip: bool) -> usize {
        self.nodes.push(Node { point, in_strip, links: Vec::new() });
        self.nodes.len() - 1
    }

    pub fn width(&self, node: usize) -> f64 {
        self.nodes[node].point.width
    }

    pub fn connect(&mut self, a: usize, b: usize) {
        self.nodes[a].links.push(b);
        self.nodes[b].links.push(a);
    }

    fn detach(&mut self, node: usize) {
        for other in std::mem::take(&mut self.nodes[node].links) {
            self.nodes[other].links.retain(|&link| link != node);
        }
    }

    /// Removes the nodes at which the region is narrower than `min_width`.
    pub fn trim_narrow(&mut self, min_width: f64) {
        for node in 0..self.nodes.len() {
            if self.width(node) < min_width {
                self.detach(node);
            }
        }
    }

    /// Cuts the axis back from its ends for as long as it runs into a corner.
    pub fn trim_corners(&mut self) {
        for mut node in 0..self.nodes.len() {
            while let [next] = self.nodes[node].links[..]
                && !self.nodes[node].in_strip
            {
                self.detach(node);
                node = next;
            }
        }
    }

    /// Removes side branches that end within the width of the fork they leave, the shortest first.
    pub fn trim_spurs(&mut self) {
        let mut spurs: Vec<Spur> = (0..self.nodes.len()).filter_map(|tip| self.spur(tip)).collect();
        spurs.sort_by(|a, b| a.reach.total_cmp(&b.reach));
        for spur in spurs {
            // Once a fork has lost a branch, its other spur is the end of the main line.
            if self.nodes[spur.fork].links.len() > 2 {
                for node in spur.nodes {
                    self.detach(node);
                }
            }
        }
    }

    /// The branch from a node to the next fork, if the node is a loose end and the branch short.
    fn spur(&self, tip: usize) -> Option<Spur> {
        let [mut next] = self.nodes[tip].links[..] else { return None };
        let mut nodes = vec![tip];
        while let [a, b] = self.nodes[next].links[..] {
            let onward = if nodes.last() == Some(&a) { b } else { a };
            nodes.push(next);
            next = onward;
        }
        let reach = self.nodes[tip].point.at.distance(self.nodes[next].point.at);
        (reach < self.width(next)).then_some(Spur { reach, fork: next, nodes })
    }

    /// Strokes that cover every link once. One must end at each node with an odd number of links,
    /// so they start there. Only loops are left after that.
    pub fn into_strokes(mut self) -> Vec<Stroke> {
        let mut strokes = Vec::new();
        for start in 0..self.nodes.len() {
            while self.nodes[start].links.len() % 2 == 1 {
                strokes.push(self.walk(start));
            }
        }
        for start in 0..self.nodes.len() {
            while !self.nodes[start].links.is_empty() {
                strokes.push(self.walk(start));
            }
        }
        strokes
    }

    /// Uses up links from `here` on, going as straight as it can through forks.
    fn walk(&mut self, mut here: usize) -> Stroke {
        let nodes = &mut self.nodes;
        let mut points = vec![nodes[here].point];
        loop {
            let at = nodes[here].point.at;
            let heading = at - points[points.len().saturating_sub(HEADING_POINTS)].at;
            let straightness =
                |to: usize| (nodes[to].point.at - at).normalize_or_zero().dot(heading);
            let links = nodes[here].links.iter().copied();
            let straightest = links.max_by(|&a, &b| straightness(a).total_cmp(&straightness(b)));
            let Some(next) = straightest else { return Stroke { points } };
            nodes[here].links.retain(|&link| link != next);
            nodes[next].links.retain(|&link| link != here);
            points.push(nodes[next].point);
            here = next;
        }
    }
}
