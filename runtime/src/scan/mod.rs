//! The loops that run a DFA over text, whether that DFA is a table or is built lazily.
//!
//! | Loop | Finds |
//! |---|---|
//! | `longest` | The end of a match or a token. It can wait for more input, and go on. |
//! | `verdict` | Whether a DFA accepts or dies within a few symbols. |
//! | `backward` | The start of a match. |
//!
//! # Why that takes linear time
//!
//! **One search** reads each byte a bounded number of times:
//!
//! - When the forward scan hands over to a prefilter, both go on from there. Only a scan that was cut
//!   short in a run goes back, by a fixed length.
//! - A backward scan, to the start of a match or from a prefilter's hit, stops where the forward
//!   scan last started.
//! - A prefilter's verifier, and the comparison of a literal, read a fixed length from each hit.
//! - The search for a required byte goes on from where it last stopped.
//! - What a lazy DFA gives up on is read at most twice more.
//! - Tries at each place are used only where none can fail after more than a fixed length.
//!
//! **A series of searches or tokens**, and a look-ahead without a bound, could read the same text from many places. The
//! `memo` prevents that. Any other look-around reads a fixed length.
//!
//! **Input in pieces** adds nothing for each piece, since a scan goes on where it stopped. When a stream moves the bytes
//! that wait to the front of its buffer, it reads those once more.

mod automaton;
mod backward;
mod batch_or_memo;
mod longest;
mod memo;
mod table;
mod verdict;

pub(crate) use automaton::{Asks, Automaton, Input, Level};
pub(crate) use backward::{Start, backward};
pub(crate) use batch_or_memo::BatchOrMemo;
pub(crate) use longest::{Limits, Scan, Status, longest};
pub(crate) use memo::{CAPACITY, Entry, Memo, SharedMemo, longest_beside};
pub(crate) use table::{ScanTable, Stepper};
pub(crate) use verdict::verdict;
