//! Collecting, sorting and grouping that is cheap to compile.
//!
//! Every user builds this crate. The standard library instantiates hundreds of lines for each
//! `collect` or `extend`, and thousands for each sort key or kind of map, which would double
//! its build time. These are plain loops over a single sort.

/// Ways to turn an iterator into a `Vec`.
pub trait Gather: Iterator + Sized {
    /// `collect` into a `Vec`.
    fn gather(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        self.push_to(&mut items);
        items
    }

    /// `items.extend(self)`.
    fn push_to(self, items: &mut Vec<Self::Item>) {
        for item in self {
            items.push(item);
        }
    }
}

impl<I: Iterator> Gather for I {}

/// The items in ascending order of their keys, and equal ones in the order given.
pub fn sorted_by<T: Clone>(items: &[T], key: &dyn Fn(&T) -> u32) -> Vec<T> {
    let mut order = Vec::with_capacity(items.len());
    for item in items {
        order.push(u64::from(key(item)) << 32 | order.len() as u64);
    }
    order.sort_unstable();
    let mut sorted = Vec::with_capacity(items.len());
    for entry in order {
        sorted.push(items[entry as u32 as usize].clone());
    }
    sorted
}

/// The values of each key, in ascending order of the keys.
pub fn grouped<T: Clone>(pairs: &[(u32, T)]) -> Vec<(u32, Vec<T>)> {
    let mut groups: Vec<(u32, Vec<T>)> = Vec::new();
    for (key, value) in sorted_by(pairs, &|pair| pair.0) {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}
