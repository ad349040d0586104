//! Finds the build items that belong together, though the file lists them singly: the bodies of an
//! assembly, or a part that rests on another. Dropped one by one they would fall into each other.

use super::draft::Extent;

/// In mm. Bodies that share a face must meet in spite of rounding.
const TOUCHING: f64 = 0.01;

/// Groups the indices of boxes that lie over or against one another, if `may_join` allows the pair.
/// Each group is in order, and so are the groups, by their first members.
pub fn groups(extents: &[Extent], may_join: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut is_taken = vec![false; extents.len()];
    let mut groups = Vec::new();
    for first in 0..extents.len() {
        if is_taken[first] {
            continue;
        }
        let mut group = vec![first];
        let mut visited = 0;
        while let Some(&member) = group.get(visited) {
            visited += 1;
            let reach = extents[member].footprint().grown(TOUCHING);
            for other in first + 1..extents.len() {
                if !is_taken[other]
                    && reach.overlaps(extents[other].footprint())
                    && may_join(member, other)
                {
                    is_taken[other] = true;
                    group.push(other);
                }
            }
        }
        group.sort_unstable();
        groups.push(group);
    }
    groups
}
