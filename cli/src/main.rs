//! The `regular` command: see what the macros of `regular-dfa` do with a language.

#![forbid(unsafe_code)]

mod format;
mod language;
mod matching;
mod stage;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};
use format::Format;
use language::{STANDARD_INPUT, load};
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::support::context::{Alphabet, Caller};
use regular_dfa_automata::{Context, Error, Result};
use regular_dfa_syntax::read::{doubts, regex};
use regular_dfa_syntax::write;
use regular_dfa_syntax::write::expression::to_regex;
use stage::Stage;

const AFTER_HELP: &str = "\
A LANGUAGE is textbook notation, where + is union: '(0+10)*1*'. Or it is regex:PATTERN in the
regex crate's syntax, or file:PATH for a JFLAP file or a transition table; file:- reads
standard input.

Exit status: 0 for yes, 1 for no, 2 for an error.";

/// Show, match, compare and convert regular languages.
#[derive(Parser)]
#[command(name = "regular", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The symbols, which give Σ its meaning
    #[arg(long, global = true, value_name = "SYMBOLS", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// Move the limit on construction [default: 100000]
    #[arg(long, global = true, value_name = "N")]
    max_states: Option<usize>,
    /// In a regex, make ?+, *+, ++ and {m,n}+ possessive
    #[arg(long, global = true)]
    possessive: bool,
    /// Take an argument or a table as it stands, although it is probably mistaken
    #[arg(long, global = true)]
    as_written: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Print one stage of the pipeline
    #[command(after_help = AFTER_HELP)]
    Show {
        language: String,
        #[arg(long, value_enum, default_value_t = Stage::Minimal)]
        stage: Stage,
        #[arg(long, value_enum, default_value_t = Format::Table)]
        format: Format,
    },
    /// Print accept or reject for each word; yes means that all were accepted
    #[command(after_help = AFTER_HELP)]
    Match {
        language: String,
        /// Without any, each line of standard input is a word. The empty word is ''
        #[arg(value_name = "WORD", allow_negative_numbers = true)]
        words: Vec<OsString>,
        /// Show the set of NFA states and the unread input at each step
        #[arg(long)]
        trace: bool,
    },
    /// Tell whether two languages are equal, or give a shortest word on which they differ
    #[command(after_help = AFTER_HELP)]
    Equiv { left: String, right: String },
    /// Print an expression for a language, by state elimination
    #[command(after_help = AFTER_HELP)]
    ToRegex {
        language: String,
        #[arg(long, value_enum, default_value_t = Syntax::Regex)]
        syntax: Syntax,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    /// The regex crate's
    Regex,
    /// Where + is union
    Textbook,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let alphabet = arguments.alphabet.as_deref().map(Alphabet::text);
    let cx = &mut Context::new(Caller::Command, alphabet, arguments.max_states);
    (cx.possessive, cx.as_written) = (arguments.possessive, arguments.as_written);
    cx.doubts
        .extend(arguments.alphabet.and_then(|written| doubts::of_alphabet(&written, cx.caller)));
    let result = cx.refuse_doubts().and_then(|()| run(arguments.command, cx));
    warn(cx);
    match result {
        Ok(yes) => ExitCode::from(u8::from(!yes)),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(command: Command, cx: &mut Context) -> Result<bool> {
    let (text, yes) = match command {
        Command::Match { language, words, .. }
            if language == STANDARD_INPUT && words.is_empty() =>
        {
            return Err(Error::new("standard input cannot hold both the machine and the words")
                .help("give the words as arguments"));
        }
        Command::Equiv { left, right } if left == STANDARD_INPUT && right == STANDARD_INPUT => {
            return Err(Error::new("standard input can hold only one machine")
                .help("save the other to a file"));
        }
        Command::Match { language, words, trace } => {
            return matching::run(&load(&language, cx)?, &words, trace, cx);
        }
        Command::Show { language, stage, format } => (
            format::render(&stage::build(&load(&language, cx)?, stage, cx)?, stage, format, cx)?,
            true,
        ),
        Command::Equiv { left, right } => {
            match load(&left, cx)?.witness(Operator::SymmetricDifference, &load(&right, cx)?, cx)? {
                Some(witness) => (format!("not equivalent: {witness}\n"), false),
                None => ("equivalent\n".into(), true),
            }
        }
        Command::ToRegex { language, syntax } => {
            let syntax = match syntax {
                Syntax::Regex => write::Syntax::Regex,
                Syntax::Textbook => write::Syntax::Textbook,
            };
            let style = write::Style { syntax, names: &regex::class_names() };
            (to_regex(&load(&language, cx)?, style, cx)? + "\n", true)
        }
    };
    warn(cx);
    print(&text).map(|_| yes)
}

/// Prints the warnings so far.
fn warn(cx: &mut Context) {
    for warning in cx.warnings.drain(..) {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
}

/// Writes to standard output, and returns whether anyone is still reading it.
fn print(text: &str) -> Result<bool> {
    match io::stdout().write_all(text.as_bytes()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::new(format!("cannot write the output: {error}"))),
    }
}
