//! What one compilation shares: its options, its budget of work and its doubts.

use crate::models::symbols::{SymbolSet, Unit, describe};
use crate::support::limits::{DFA_STATES, WORK_PER_STATE};
use crate::{Error, Result};

/// Who asked, which decides how a message spells its fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    /// `regular!`.
    Macro,
    /// `#[derive(Lexer)]`.
    Lexer,
    /// `regex!`, `regex_set!` and `regular_search!`.
    Search,
    /// Any other macro, for which `regular_nfa!` is no way out.
    OtherMacro,
    /// `regular_nfa!`, which avoids the subset construction where it can.
    NfaMacro,
    /// The `regular` command.
    Command,
}

/// The symbols that the user declared.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether they are characters or bytes.
    pub unit: Unit,
    /// The symbols.
    pub symbols: SymbolSet,
}

impl Alphabet {
    /// The characters of `text`.
    pub fn text(text: &str) -> Self {
        Self { unit: Unit::Text, symbols: SymbolSet::of(text.chars().map(u32::from)) }
    }

    /// The given bytes.
    pub fn bytes(bytes: &[u8]) -> Self {
        Self { unit: Unit::Bytes, symbols: SymbolSet::of(bytes.iter().map(|&b| u32::from(b))) }
    }
}

/// The state of one compilation.
#[derive(Debug)]
pub struct Context {
    /// Who asked.
    pub caller: Caller,
    /// The option `alphabet`.
    pub alphabet: Option<Alphabet>,
    /// The option `as_written`.
    pub as_written: bool,
    /// Whether matches lie in a longer text, as those of a search or a lexer do.
    pub has_surroundings: bool,
    /// The option `possessive`.
    pub possessive: bool,
    /// Whether the user gave the option `max_states`.
    pub sets_max_states: bool,
    /// What has been read as it stands, and is probably mistaken. [`Self::refuse_doubts`] takes these.
    pub doubts: Vec<Error>,
    /// What the command tells of a file that it reads or writes all the same.
    pub warnings: Vec<String>,
    max_states: usize,
    work_left: u64,
}

impl Context {
    /// A compilation with the option `max_states`, or its default.
    pub fn new(caller: Caller, alphabet: Option<Alphabet>, max_states: Option<usize>) -> Self {
        let sets_max_states = max_states.is_some();
        // States are numbered in a `u32`.
        let max_states = max_states.unwrap_or(DFA_STATES).min(1 << 30);
        let work_left = WORK_PER_STATE * max_states.max(DFA_STATES) as u64;
        Self {
            caller,
            alphabet,
            as_written: false,
            has_surroundings: matches!(caller, Caller::Lexer | Caller::Search),
            possessive: false,
            sets_max_states,
            doubts: Vec::new(),
            warnings: Vec::new(),
            max_states,
            work_left,
        }
    }

    /// Fails with the first doubt so far, unless the option `as_written` is given.
    pub fn refuse_doubts(&mut self) -> Result<()> {
        match std::mem::take(&mut self.doubts).into_iter().next() {
            Some(doubt) if !self.as_written => Err(doubt.or_else(match self.caller {
                Caller::Command => "If it is meant as it stands, add the flag `--as-written`",
                _ => "If it is meant as it stands, add the option `as_written`",
            })),
            _ => Ok(()),
        }
    }

    /// A new budget for work beside that of this compilation, with no alphabet and no lower limit than the default.
    pub fn beside(&self) -> Self {
        Self::new(Caller::OtherMacro, None, Some(self.max_states.max(DFA_STATES)))
    }

    /// The most states of a DFA.
    pub fn max_states(&self) -> usize {
        self.max_states
    }

    /// The steps that can still be charged.
    pub fn work_left(&self) -> usize {
        self.work_left as usize
    }

    /// Whether the limit on work has been passed.
    pub fn is_spent(&self) -> bool {
        self.work_left == 0
    }

    /// Counts `steps` of work against the limit.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) -> Result<()> {
        if steps as u64 > self.work_left {
            self.work_left = 0;
            let most = WORK_PER_STATE * self.max_states.max(DFA_STATES) as u64;
            return Err(self.too_large(&format!("construction work limit of {most} steps")));
        }
        self.work_left -= steps as u64;
        Ok(())
    }

    /// Refuses a DFA of more than `max_states` states.
    #[inline(always)]
    pub fn check_states(&self, states: usize) -> Result<()> {
        if states > self.max_states {
            return Err(self.too_large(&format!("limit of {} DFA states", self.max_states)));
        }
        Ok(())
    }

    fn too_large(&self, limit: &str) -> Error {
        let more = 10 * self.max_states.max(1);
        Error::new(format!("this language is past the {limit}")).help(match self.caller {
            Caller::Macro => format!(
                "raise the limit with an option such as `max_states = {more}`, \
                 or match with `regular_nfa!`, which needs no DFA"
            ),
            Caller::NfaMacro => format!(
                "`!`, `^` and the right side of `-` need a DFA even here; \
                 raise the limit with an option such as `max_states = {more}`"
            ),
            Caller::Lexer | Caller::Search | Caller::OtherMacro => {
                format!("raise the limit with an option such as `max_states = {more}`")
            }
            Caller::Command => format!("raise the limit with a flag such as `--max-states {more}`"),
        })
    }

    /// Runs an optional construction within a bound of its own, and gives `None` past that.
    pub fn attempt<T>(
        &mut self,
        states: usize,
        f: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        let (max_states, work_left) = (self.max_states, self.work_left);
        let allowed = (work_left / 4).min(WORK_PER_STATE * states as u64);
        (self.max_states, self.work_left) = (states.min(max_states), allowed);
        let result = f(self);
        (self.max_states, self.work_left) = (max_states, work_left - (allowed - self.work_left));
        result.ok()
    }

    /// The part of the alphabet, if there is one, that an operand over `unit` can name.
    pub fn symbols(&self, unit: Unit) -> Result<Option<SymbolSet>> {
        let Some(alphabet) = &self.alphabet else { return Ok(None) };
        match (alphabet.unit, unit) {
            (Unit::Text, Unit::Bytes) if !alphabet.symbols.is_ascii() => Err(Error::new(
                "this operand is over bytes, but the alphabet has non-ASCII characters",
            )
            .help("give the alphabet as a byte string, or write the operand over text")),
            (Unit::Bytes, Unit::Text) => {
                Ok(Some(alphabet.symbols.intersect(&SymbolSet::range(0, 0x7F))))
            }
            _ => Ok(Some(alphabet.symbols.clone())),
        }
    }

    /// Refuses symbols outside the alphabet.
    pub fn check_symbols(&self, unit: Unit, symbols: &SymbolSet) -> Result<()> {
        let Some(allowed) = self.symbols(unit)? else { return Ok(()) };
        let inside = symbols.only().is_some_and(|symbol| allowed.contains(symbol));
        match if inside { None } else { symbols.subtract(&allowed).first() } {
            Some(symbol) => Err(Error::new(format!(
                "the symbol `{}` is not in the alphabet",
                describe(unit, symbol)
            ))
            .help("add it to the alphabet, or correct it")),
            None => Ok(()),
        }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new(Caller::Macro, None, None)
    }
}
