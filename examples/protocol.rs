//! Follows a protocol that is written as an automaton, one event at a time.

use regular_dfa::{Dfa, regular};

/// `o` opens, `r` reads, `w` writes, `f` flushes and `c` closes. Writes are flushed before closing.
const FILE_USE: Dfa = regular!(dfa {
    start: closed;
    accept: closed;
    closed, 'o' => clean;
    clean, 'r' | 'f' => clean;
    clean, 'w' => dirty;
    clean, 'c' => closed;
    dirty, 'r' | 'w' => dirty;
    dirty, 'f' => clean;
});

fn main() {
    for events in ["orwfc", "orwc", "orw"] {
        let mut run = FILE_USE.run();
        let forbidden = events.bytes().position(|event| {
            run.push(event);
            run.is_dead()
        });
        match forbidden {
            Some(index) => println!("{events}: event {index} is not allowed"),
            None if run.is_accepting() => println!("{events}: fine"),
            None => println!("{events}: the file is still open"),
        }
    }
}
