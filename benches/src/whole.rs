//! Whole-input matching.

use std::hint::black_box;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};
use regular_dfa::{Dfa, regular};

use crate::data::Haystacks;
use crate::inputs::{self, Dice, LOWER, packed};
use crate::measure::{Engine, OURS, Row, Work};
use crate::peers::{self, hyperscan::Hyperscan, re2c};

const LONG: usize = 512 * 1024;

type Entrants = for<'a> fn(&'a [&'a str]) -> Contest<'a>;

/// The engines of one row, each compiled into a loop of its own.
struct Contest<'a> {
    inputs: &'a [&'a str],
    answers: Option<Vec<bool>>,
    engines: Vec<Engine<'a>>,
}

impl<'a> Contest<'a> {
    fn new(inputs: &'a [&'a str]) -> Self {
        Self { inputs, answers: None, engines: Vec::new() }
    }

    fn enter(&mut self, name: &'static str, accepts: impl Fn(&str) -> bool + 'a) {
        let inputs = self.inputs;
        let answers: Vec<bool> = inputs.iter().map(|input| accepts(input)).collect();
        assert!(
            *self.answers.get_or_insert_with(|| answers.clone()) == answers,
            "{name} disagrees"
        );
        let pass = move || black_box(inputs).iter().map(|input| usize::from(accepts(input))).sum();
        self.engines.push((name, Box::new(pass)));
    }

    /// The peers that compile at run time. Each gets the anchoring that it is fastest with.
    fn enter_libraries(&mut self, pattern: &str, unicode: bool) {
        let anchored = format!(r"\A(?:{pattern})\z");
        let regex = peers::regex(&anchored, unicode);
        self.enter("regex", move |input| regex.is_match(input.as_bytes()));
        let dense = dense::Builder::new()
            .syntax(syntax::Config::new().unicode(unicode).utf8(unicode))
            .configure(dense::Config::new().minimize(true).start_kind(StartKind::Anchored))
            .build(&format!(r"(?:{pattern})\z"))
            .expect("regex-automata");
        self.enter("regex-automata", move |input| {
            matches!(
                dense.try_search_fwd(&Input::new(input).anchored(Anchored::Yes).earliest(true)),
                Ok(Some(_))
            )
        });
        // Hyperscan is spared UTF-8 wherever the input is ASCII.
        if let Some(hyperscan) =
            Hyperscan::new(&anchored, !self.inputs.iter().all(|input| input.is_ascii()))
        {
            self.enter("Hyperscan", move |input| hyperscan.is_match(input));
        }
        let re2c = re2c::pass(pattern, unicode, false, self.inputs);
        assert_eq!(re2c(), self.engines[0].1(), "re2c disagrees");
        self.engines.push(("re2c", Box::new(re2c)));
    }

    fn measure(self, name: &str, work: Work) -> Row {
        Row::measure(name, work, self.engines)
    }
}

/// Defines a function that enters every engine for a pattern. The two macro peers need it spelled
/// their own way: logos without the empty word, and proc-macro-regex with anchors.
macro_rules! contest {
    ($name:ident, $pattern:tt $(, logos $logos:tt)? $(, proc_macro_regex $anchored:tt)?) => {
        fn $name<'a>(inputs: &'a [&'a str]) -> Contest<'a> {
            const DFA: Dfa = regular!(regex($pattern));
            let mut contest = Contest::new(inputs);
            contest.enter(OURS, |input| DFA.accepts(input));
            let unicode = std::any::type_name_of_val($pattern) == "str";
            contest.enter_libraries(&String::from_utf8_lossy(AsRef::<[u8]>::as_ref($pattern)), unicode);
            $(
                #[derive(logos::Logos)]
                enum Token {
                    #[regex($logos, allow_greedy = true)]
                    Word,
                }
                contest.enter("logos", |input| {
                    let mut lexer = <Token as logos::Logos>::lexer(input);
                    matches!(lexer.next(), Some(Ok(Token::Word))) && lexer.span().end == input.len()
                });
            )?
            $(
                proc_macro_regex::regex!(generated $anchored);
                contest.enter("proc-macro-regex", |input| generated(input.as_ref()));
            )?
            contest
        }
    };
}

contest!(no_110, "(0|10)*1*", logos "(0|10)+1*|1+", proc_macro_regex "^(0|10)*1*$");
contest!(zeros_by_five, "(1|01*01*01*01*0)*", logos "(1|01*01*01*01*0)+", proc_macro_regex "^(1|01*01*01*01*0)*$");
contest!(comma_list, "([a-z]+,)*", logos "([a-z]+,)+", proc_macro_regex "^([a-z]+,)*$");
contest!(tenth_from_right, "[01]*1[01]{9}", logos "[01]*1[01]{9}", proc_macro_regex "^[01]*1[01]{9}$");
contest!(json_bytes, br#""([^"\\]|\\.)*""#, logos r#""([^"\\]|\\.)*""#, proc_macro_regex br#"^"([^"\\]|\\.)*"$"#);
// proc-macro-regex takes over a minute to build this one.
contest!(json_text, r#""([^"\\]|\\.)*""#, logos r#""([^"\\]|\\.)*""#);
contest!(
    uuid,
    "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
    logos "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
    proc_macro_regex "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"
);
contest!(
    date,
    "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])",
    logos "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])",
    proc_macro_regex "^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$"
);
contest!(
    email,
    r"[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\.[a-zA-Z]{2,}",
    logos r"[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\.[a-zA-Z]{2,}",
    proc_macro_regex r"^[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\.[a-zA-Z]{2,}$"
);
contest!(
    ipv4,
    r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
    logos r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
    proc_macro_regex r"^((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])$"
);
contest!(
    identifier,
    r"\p{XID_Start}\p{XID_Continue}*",
    logos r"\p{XID_Start}\p{XID_Continue}*",
    proc_macro_regex r"^\p{XID_Start}\p{XID_Continue}*$"
);
contest!(plain_date, "[0-9]{4}-[0-9]{2}-[0-9]{2}", logos "[0-9]{4}-[0-9]{2}-[0-9]{2}", proc_macro_regex "^[0-9]{4}-[0-9]{2}-[0-9]{2}$");
contest!(
    settings,
    r"([a-z_]+=([0-9]+(\.[0-9]+)?|'[a-z ]*');)*",
    logos r"([a-z_]+=([0-9]+(\.[0-9]+)?|'[a-z ]*');)+",
    proc_macro_regex r"^([a-z_]+=([0-9]+(\.[0-9]+)?|'[a-z ]*');)*$"
);
contest!(zeros_by_300, "1*((01*){300})*", logos "1+|1*((01*){300})+", proc_macro_regex "^1*((01*){300})*$");
contest!(
    word_list,
    "((january|february|march|april|may|june|july|august|september|october|november|december) )*",
    logos "((january|february|march|april|may|june|july|august|september|october|november|december) )+",
    proc_macro_regex "^((january|february|march|april|may|june|july|august|september|october|november|december) )*$"
);
contest!(prose, r"(\pL+[ \n])*", logos r"(\pL+[ \n])+");

fn long(name: &str, contest: Entrants, input: String) -> Row {
    let (work, inputs) = (Work::Bytes(input.len()), [input.as_str()]);
    let contest = contest(&inputs);
    assert_eq!(contest.answers, Some(vec![true]), "{name} must be read to its end");
    contest.measure(name, work)
}

fn short(name: &str, contest: Entrants, inputs: &[String]) -> Row {
    packed(inputs, |inputs| contest(inputs).measure(name, Work::Calls(inputs.len())))
}

/// Random bits, with as many zeros added as make their number a multiple of `divisor`.
fn zeros_by(divisor: usize, dice: &mut Dice) -> String {
    let bits = inputs::bits(dice, LONG);
    let missing = divisor - bits.matches('0').count() % divisor;
    bits + &"0".repeat(missing)
}

fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

pub fn rows(haystacks: Option<&Haystacks>) -> Vec<Row> {
    let dice = &mut Dice::new();
    let mut rows = vec![
        long("two symbols: no 110", no_110, inputs::no_110(dice, LONG)),
        long("two symbols: zeros by five", zeros_by_five, zeros_by(5, dice)),
        long("up to 16 states: comma list", comma_list, inputs::comma_list(dice, LONG)),
        long(
            "large: tenth from the right",
            tenth_from_right,
            inputs::bits(dice, LONG) + "1000000000",
        ),
        long("long runs: JSON string", json_bytes, inputs::json_string(dice, LONG)),
        short("fixed length: UUID", uuid, &inputs::short(inputs::uuid)),
        short("fixed length: ISO date", date, &inputs::short(inputs::date)),
        short("short: e-mail", email, &inputs::short(inputs::email)),
        short("short: IPv4", ipv4, &inputs::short(inputs::ipv4)),
    ];
    if let Some(haystacks) = haystacks {
        let mut words = words(&haystacks.russian).cycle();
        rows.push(short(
            "Unicode: identifiers",
            identifier,
            &inputs::short(|_| words.next().unwrap_or("_").into()),
        ));
    }
    rows.push(early_reject(dice));
    rows
}

/// Overlapping inputs of 1 MiB, each right up to byte 10 and wrong there.
fn early_reject(dice: &mut Dice) -> Row {
    const INPUTS: usize = 20_000;
    let mut buffer: String =
        (0..INPUTS).map(|_| inputs::comma_list(dice, 16)[..10].to_owned() + "!").collect();
    buffer += &inputs::comma_list(dice, 1 << 20);
    let inputs: Vec<&str> = (0..INPUTS).map(|index| &buffer[11 * index..][..1 << 20]).collect();
    comma_list(&inputs).measure("early reject: byte 10 of 1 MiB", Work::Calls(INPUTS))
}

/// Patterns of the same kinds that take other kernels.
pub fn further_rows(haystacks: Option<&Haystacks>) -> Vec<Row> {
    let dice = &mut Dice::new();
    let setting = |dice: &mut Dice| {
        let values = [
            dice.below(9999).to_string(),
            format!("1.{}", dice.below(99)),
            format!("'{}'", dice.word(LOWER, 0, 9)),
        ];
        format!("{}={};", dice.word(LOWER, 2, 10), values[dice.below(3)])
    };
    let month = |dice: &mut Dice| {
        dice.pick(&[
            "january ",
            "march ",
            "may ",
            "june ",
            "july ",
            "august ",
            "october ",
            "december ",
        ])
        .into()
    };
    let wrong_early = |dice: &mut Dice| {
        let right = dice.below(16);
        format!("{}!{}", &inputs::comma_list(dice, 32)[..right], inputs::comma_list(dice, 100))
    };
    let mut rows = vec![
        short("early reject: any of the first 16 bytes", comma_list, &inputs::short(wrong_early)),
        short(
            "early reject: the same input again",
            comma_list,
            &vec!["abcd,efgh,!".repeat(20); 1000],
        ),
        long("up to 16 states, 7 classes: settings", settings, dice.pieces(LONG, setting)),
        long("large, never forgets: zeros by 300", zeros_by_300, zeros_by(300, dice)),
        long("large, many classes: month names", word_list, dice.pieces(LONG, month)),
        long("long runs: JSON string as text", json_text, inputs::json_string(dice, LONG)),
        short("fixed length: digits of a date", plain_date, &inputs::short(inputs::date)),
    ];
    if let Some(haystacks) = haystacks {
        let text: String = words(&haystacks.russian).flat_map(|word| [word, " "]).collect();
        rows.push(long("Unicode: Russian JSON string", json_text, format!("\"{text}\"")));
        rows.push(long("Unicode: Russian words", prose, text));
    }
    rows
}

/// The other methods, against the peers' plain yes or no.
pub fn method_rows() -> Vec<Row> {
    type Method = (&'static str, fn(&str) -> bool);
    const LIST: Dfa = regular!(regex("([a-z]+,)*"));
    let input = inputs::comma_list(&mut Dice::new(), LONG);
    let inputs = [input.as_str()];
    let fed = |input: &str| {
        let mut run = LIST.run();
        input.as_bytes().chunks(4096).for_each(|chunk| run.feed(chunk));
        run.is_accepting()
    };
    let methods: [Method; 3] = [
        ("`check`", |input| LIST.check(input).is_ok()),
        ("`longest_prefix`", |input| LIST.longest_prefix(input) == Some(input.len())),
        ("`Run::feed`, 4 KiB chunks", fed),
    ];
    let row = |(name, method): Method| {
        let mut contest = comma_list(&inputs);
        contest.enter(OURS, method);
        drop(contest.engines.swap_remove(0));
        contest.measure(name, Work::Bytes(LONG))
    };
    methods.map(row).into()
}

/// Short lengths get many inputs, so that every pass reads at least 512 KiB.
pub fn sweep() -> Vec<(&'static str, Vec<Row>)> {
    let series = |contest: Entrants, make: fn(&mut Dice, usize) -> String| {
        let row = |shift: u32| {
            let (length, dice) = (1_usize << shift, &mut Dice::new());
            let inputs: Vec<String> =
                (0..LONG.div_ceil(length)).map(|_| make(dice, length)).collect();
            let name =
                format!("{} {}", 1 << (shift % 10), ["B", "KiB", "MiB"][shift as usize / 10]);
            packed(&inputs, |inputs| {
                contest(inputs).measure(&name, Work::Bytes(length * inputs.len()))
            })
        };
        [3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 23, 26].map(row).into()
    };
    vec![
        ("no 110", series(no_110, inputs::no_110)),
        ("comma list", series(comma_list, inputs::comma_list)),
        ("tenth from the right", series(tenth_from_right, inputs::bits)),
        ("JSON string", series(json_bytes, inputs::json_string)),
    ]
}
