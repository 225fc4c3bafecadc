use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out names that differ from each other, and from those that it was collected from.
#[derive(Clone, Debug, Default)]
pub struct FreshNames {
    taken: FxHashSet<String>,
    /// The last number that each stem was given, so that many copies of one stem take linear time.
    numbers: FxHashMap<String, usize>,
}

impl<S: Into<String>> FromIterator<S> for FreshNames {
    fn from_iter<I: IntoIterator<Item = S>>(taken: I) -> Self {
        Self { taken: taken.into_iter().map(Into::into).collect(), numbers: FxHashMap::default() }
    }
}

impl FreshNames {
    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes a name, and tells whether it was free.
    pub fn take(&mut self, name: &str) -> bool {
        self.taken.insert(name.into())
    }

    /// Takes the first free one of `stem`, `stem2`, `stem3`, and so on.
    pub fn numbered(&mut self, stem: &str) -> String {
        let mut name = stem.to_string();
        while !self.take(&name) {
            let number = self.numbers.entry(stem.into()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        name
    }
}
