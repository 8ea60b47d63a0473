//! Containers of `u32` for the inner loops.
//!
//! Unoptimised, indexing a `Vec` or stepping an iterator is a chain of calls, while indexing a
//! boxed slice is a compare and a load. These types are boxed slices underneath.

/// No state, class or index.
pub const NONE: u32 = u32::MAX;

pub fn filled(value: u32, length: usize) -> Box<[u32]> {
    vec![value; length].into_boxed_slice()
}

/// A growing array. `items[..len]` is in use.
#[derive(Clone, Debug, Default)]
pub struct List {
    pub items: Box<[u32]>,
    pub len: usize,
}

impl List {
    #[inline(always)]
    pub fn push(&mut self, item: u32) {
        if self.len == self.items.len() {
            self.grow(1);
        }
        self.items[self.len] = item;
        self.len += 1;
    }

    pub fn extend(&mut self, items: &[u32]) {
        if self.len + items.len() > self.items.len() {
            self.grow(items.len());
        }
        self.items[self.len..self.len + items.len()].copy_from_slice(items);
        self.len += items.len();
    }

    fn grow(&mut self, more: usize) {
        let mut items = filled(0, 2 * (self.len + more));
        items[..self.len].copy_from_slice(self.as_slice());
        self.items = items;
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[u32] {
        &self.items[..self.len]
    }
}

/// A set of small numbers that is emptied in constant time.
pub struct Marks {
    stamps: Box<[u32]>,
    stamp: u32,
}

impl Marks {
    pub fn new(length: usize) -> Self {
        Self { stamps: filled(0, length), stamp: 1 }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.stamp += 1;
    }

    #[inline(always)]
    pub fn contains(&self, item: u32) -> bool {
        self.stamps[item as usize] == self.stamp
    }

    /// Whether the item is new.
    #[inline(always)]
    pub fn insert(&mut self, item: u32) -> bool {
        let new = !self.contains(item);
        self.stamps[item as usize] = self.stamp;
        new
    }
}

/// Values grouped by a small key, each group in the order of arrival.
pub struct Buckets {
    first: Box<[u32]>,
    last: Box<[u32]>,
    /// Pairs of a value and the index of the next pair in its group.
    links: List,
    /// The keys in use.
    pub keys: List,
}

impl Buckets {
    pub fn new(keys: usize) -> Self {
        let (links, used) = (List::default(), List::default());
        Self { first: filled(NONE, keys), last: filled(0, keys), links, keys: used }
    }

    #[inline(always)]
    pub fn push(&mut self, key: u32, value: u32) {
        let link = self.links.len as u32;
        if self.first[key as usize] == NONE {
            self.first[key as usize] = link;
            self.keys.push(key);
        } else {
            self.links.items[self.last[key as usize] as usize + 1] = link;
        }
        self.last[key as usize] = link;
        self.links.push(value);
        self.links.push(NONE);
    }

    /// The values pushed since the last `clear`.
    pub fn len(&self) -> usize {
        self.links.len / 2
    }

    pub fn sort_keys(&mut self) {
        self.keys.items[..self.keys.len].sort_unstable();
    }

    /// Replaces the contents of `out` with one group.
    pub fn group(&self, key: u32, out: &mut List) {
        out.len = 0;
        let mut link = self.first[key as usize];
        while link != NONE {
            out.push(self.links.items[link as usize]);
            link = self.links.items[link as usize + 1];
        }
    }

    pub fn clear(&mut self) {
        while self.keys.len > 0 {
            self.keys.len -= 1;
            self.first[self.keys.items[self.keys.len] as usize] = NONE;
        }
        self.links.len = 0;
    }
}

/// Numbers distinct sequences, or distinct sets, in the order of their arrival.
pub struct Interner {
    items: List,
    ends: List,
    hashes: List,
    slots: Box<[u32]>,
}

/// Scatters the bits of a number.
#[inline(always)]
pub fn mix(item: u32) -> u32 {
    let product = (item as u64 + 1) * 0x9E37_79B1;
    let product = ((product ^ product >> 29) & 0xFFFF_FFFF) * 0x85EB_CA6B;
    (product ^ product >> 32) as u32
}

impl Interner {
    pub fn new() -> Self {
        let (items, mut ends, hashes) = <(List, List, List)>::default();
        ends.push(0);
        Self { items, ends, hashes, slots: filled(NONE, 16) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.hashes.len
    }

    #[inline(always)]
    pub fn get(&self, id: u32) -> &[u32] {
        let ends = &self.ends.items;
        &self.items.items[ends[id as usize] as usize..ends[id as usize + 1] as usize]
    }

    /// The number of a sequence.
    pub fn sequence(&mut self, key: &[u32]) -> u32 {
        let (mut hash, mut i) = (0, 0);
        while i < key.len() {
            hash = mix(hash ^ key[i]);
            i += 1;
        }
        self.intern(hash, key, |stored| stored == key)
    }

    /// The number of a set, given in any order. `marks` holds its members, and otherwise only
    /// numbers that are in no set here. This saves sorting it.
    pub fn set(&mut self, key: &[u32], marks: &Marks) -> u32 {
        let (mut hash, mut i) = (0, 0);
        while i < key.len() {
            hash ^= mix(key[i]);
            i += 1;
        }
        self.intern(hash, key, |stored| {
            let mut i = 0;
            while i < stored.len() && marks.contains(stored[i]) {
                i += 1;
            }
            i == stored.len() && i == key.len()
        })
    }

    fn intern(&mut self, hash: u32, key: &[u32], same: impl Fn(&[u32]) -> bool) -> u32 {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot] != NONE {
            let id = self.slots[slot];
            if self.hashes.items[id as usize] == hash && same(self.get(id)) {
                return id;
            }
            slot = (slot + 1) & mask;
        }
        let id = self.len() as u32;
        self.slots[slot] = id;
        self.hashes.push(hash);
        self.items.extend(key);
        self.ends.push(self.items.len as u32);
        if 2 * self.len() > mask {
            self.rehash();
        }
        id
    }

    fn rehash(&mut self) {
        self.slots = filled(NONE, 4 * self.slots.len());
        let mask = self.slots.len() - 1;
        for id in 0..self.len() {
            let mut slot = self.hashes.items[id] as usize & mask;
            while self.slots[slot] != NONE {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = id as u32;
        }
    }
}
