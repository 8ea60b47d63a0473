//! Collecting, sorting and grouping that is cheap to compile.
//!
//! Every user builds this crate, and most of that time goes to instances of generic code. Each
//! `collect`, `extend` or chain of adapters takes ten to thirty functions of the standard library, and
//! each sort key or kind of map hundreds. Each method here takes one, and all sorting shares one sort.

/// Ways to end a chain of iterators. Each is named after the calls that it stands for.
#[allow(clippy::while_let_on_iterator, reason = "a `for` would instantiate `into_iter` too")]
pub trait Gather: Iterator + Sized {
    /// `collect` into a `Vec`.
    fn gather(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }

    /// `collect` into a `String`.
    fn spell(mut self) -> String
    where
        Self: Iterator<Item = char>,
    {
        let mut text = String::new();
        while let Some(character) = self.next() {
            text.push(character);
        }
        text
    }

    /// `items.extend(self)`.
    fn push_to(mut self, items: &mut Vec<Self::Item>) {
        while let Some(item) = self.next() {
            items.push(item);
        }
    }

    /// `map(f).gather()`.
    fn map_vec<T>(mut self, mut f: impl FnMut(Self::Item) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(f(item));
        }
        items
    }

    /// `filter(keeps).gather()`.
    fn filter_vec(mut self, mut keeps: impl FnMut(&Self::Item) -> bool) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            if keeps(&item) {
                items.push(item);
            }
        }
        items
    }

    /// `filter_map(f).gather()`.
    fn filter_map_vec<T>(mut self, mut f: impl FnMut(Self::Item) -> Option<T>) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            if let Some(item) = f(item) {
                items.push(item);
            }
        }
        items
    }

    /// `map(f).collect()` into a `Result` of a `Vec`.
    fn try_map_vec<T, E>(
        mut self,
        mut f: impl FnMut(Self::Item) -> Result<T, E>,
    ) -> Result<Vec<T>, E> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(f(item)?);
        }
        Ok(items)
    }

    /// `map(f).sum()`.
    fn map_sum<T: Default + std::ops::AddAssign>(
        mut self,
        mut f: impl FnMut(Self::Item) -> T,
    ) -> T {
        let mut sum = T::default();
        while let Some(item) = self.next() {
            sum += f(item);
        }
        sum
    }

    /// `map(f).max()`.
    fn map_max<T: Ord>(mut self, mut f: impl FnMut(Self::Item) -> T) -> Option<T> {
        let mut most = f(self.next()?);
        while let Some(item) = self.next() {
            most = most.max(f(item));
        }
        Some(most)
    }

    /// `min_by_key(key)`. Of several such items it is the first.
    fn least_by<K: PartialOrd>(
        mut self,
        mut key: impl FnMut(&Self::Item) -> K,
    ) -> Option<Self::Item> {
        let mut best = self.next()?;
        let mut least = key(&best);
        while let Some(item) = self.next() {
            let own = key(&item);
            if own < least {
                (best, least) = (item, own);
            }
        }
        Some(best)
    }

    /// `filter(counts).count()`.
    fn filter_count(mut self, mut counts: impl FnMut(&Self::Item) -> bool) -> usize {
        let mut count = 0;
        while let Some(item) = self.next() {
            count += counts(&item) as usize;
        }
        count
    }

    /// `take_while(goes_on).count()`.
    fn count_while(mut self, mut goes_on: impl FnMut(&Self::Item) -> bool) -> usize {
        let mut count = 0;
        while let Some(item) = self.next()
            && goes_on(&item)
        {
            count += 1;
        }
        count
    }
}

impl<I: Iterator> Gather for I {}

/// The index of an item in a short list, to which it is added if it is new.
pub fn number_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    let mut index = 0;
    while index < list.len() && list[index] != item {
        index += 1;
    }
    if index == list.len() {
        list.push(item);
    }
    index
}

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
