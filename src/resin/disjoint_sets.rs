//! Union-find: tells which items are connected, given pairs that touch.

/// Disjoint sets of the numbers below a count.
pub struct DisjointSets {
    /// Following these from any member leads to the least member of its set.
    parents: Vec<usize>,
}

impl DisjointSets {
    /// Each number starts in a set of its own.
    pub fn of(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The least member of the set. The path to it is halved on the way.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.parents[a.max(b)] = a.min(b);
    }
}
