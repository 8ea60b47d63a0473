//! Seeded lines of the kinds that applications read.

use crate::inputs::{self, DIGITS, Dice, LOWER};

pub type Kind = fn(&mut Dice) -> String;

const KINDS: [Kind; 9] = [release, path, setting, url, log, prose, markup, code, terminal];

/// 2,000 lines of 10 to 200 bytes: half of one kind, and half of any.
pub fn lines(kind: Kind) -> Vec<String> {
    let dice = &mut Dice::new();
    let line =
        || if dice.below(2) == 0 { kind(dice) } else { KINDS[dice.below(KINDS.len())](dice) };
    std::iter::repeat_with(line)
        .filter(|line| (10..=200).contains(&line.len()))
        .take(2000)
        .collect()
}

fn name(dice: &mut Dice) -> String {
    dice.word(LOWER, 3, 9)
}

fn several(dice: &mut Dice, most: usize, between: &str, part: Kind) -> String {
    (0..=dice.below(most)).map(|_| part(dice)).collect::<Vec<String>>().join(between)
}

pub fn version(dice: &mut Dice) -> String {
    let suffix = dice.pick(&["", "", "", "-alpha.1", "-rc2", "+build.5", "-beta+exp.sha.5114f85"]);
    format!("{}.{}.{}{suffix}", dice.below(12), dice.below(120), dice.below(30))
}

pub fn release(dice: &mut Dice) -> String {
    format!(
        "{} {}{} ({} {})",
        name(dice),
        dice.pick(&["", "v", "version "]),
        version(dice),
        dice.word("0123456789abcdef", 7, 9),
        inputs::date(dice)
    )
}

pub fn path(dice: &mut Dice) -> String {
    let root = dice.pick(&["/", "/usr/", "./", "src/", "../"]);
    format!(
        "{root}{}{}",
        several(dice, 7, "/", name),
        dice.pick(&[".rs", ".toml", ".tar.gz", ".PNG", "", "/", ".rs:12:5"])
    )
}

pub fn setting(dice: &mut Dice) -> String {
    let values = [
        dice.word(DIGITS, 1, 5) + dice.pick(&["", "ms", "KB"]),
        format!("\"{}\"", several(dice, 6, " ", name)),
        format!("${{{}}}/bin", name(dice).to_uppercase()),
        inputs::uuid(dice),
    ];
    let (key, sign) = (several(dice, 3, "_", name), dice.pick(&["=", " = ", ": "]));
    format!(
        "{}{key}{sign}{}{}",
        dice.pick(&["", "", "  "]),
        values[dice.below(4)],
        dice.pick(&["", "", "  ", " # a note"])
    )
}

pub fn url(dice: &mut Dice) -> String {
    let start = dice.pick(&["https://", "https://www.", "http://", "ssh://git@"]);
    let (host, path) =
        (name(dice) + dice.pick(&[".com", ".org", ".example:8080"]), several(dice, 5, "/", name));
    format!(
        "{start}{host}/{path}{}{}",
        dice.pick(&["", "", "?q=a%20b&page=2", ".git"]),
        dice.pick(&["", "", "#top"])
    )
}

pub fn log(dice: &mut Dice) -> String {
    let time = format!(
        "{}T{:02}:{:02}:{:02}Z",
        inputs::date(dice),
        dice.below(24),
        dice.below(60),
        dice.below(60)
    );
    let details = [inputs::ipv4(dice), inputs::email(dice), url(dice), path(dice)];
    format!(
        "{time} {} [{}] {} {}",
        dice.pick(&["INFO", "INFO", "DEBUG", "WARN", "ERROR"]),
        name(dice),
        several(dice, 10, " ", name),
        details[dice.below(4)]
    )
}

pub fn prose(dice: &mut Dice) -> String {
    let word = |dice: &mut Dice| {
        dice.word("eeeettaaooiinnsshhrdlcumwfgypb", 1, 8)
            + dice.pick(&["", "", "", "", "", "", "", "", ",", " ", "é"])
    };
    format!(
        "{} {}{}",
        dice.pick(&["The", "A", "TODO:", "When"]),
        several(dice, 30, " ", word),
        dice.pick(&[".", "?", ". "])
    )
}

pub fn markup(dice: &mut Dice) -> String {
    let (words, target) = (several(dice, 8, " ", name), url(dice));
    match dice.below(4) {
        0 => format!("{} {words}", dice.pick(&["#", "##", "###"])),
        1 => format!("see [{words}]({target}) and {{{{ {} }}}}", name(dice)),
        2 => format!("<a href=\"{target}\">{words}</a>"),
        _ => format!(
            "<p style=\"color: #{}\">{words} &amp; more</p>",
            dice.word("0123456789abcdef", 6, 6)
        ),
    }
}

pub fn code(dice: &mut Dice) -> String {
    let (function, arguments) =
        (name(dice) + dice.pick(&["", "Value", "_at"]), several(dice, 4, ", ", name));
    match dice.below(4) {
        0 => format!("pub fn {function}({arguments}) {{"),
        1 => format!("    // {}", prose(dice)),
        2 => format!("@@ -{0},7 +{0},9 @@ {function}", dice.below(900)),
        _ => format!("    let {} = {function}(\"{}\\n\", {arguments});", name(dice), name(dice)),
    }
}

pub fn terminal(dice: &mut Dice) -> String {
    format!(
        "\x1b[{}m{}\x1b[0m: {}",
        dice.pick(&["1", "31", "1;32", "38;5;208"]),
        name(dice),
        prose(dice)
    )
}

/// A web server's log in the combined format. One line in five is cut short.
pub fn access_log() -> Vec<String> {
    let dice = &mut Dice::new();
    let line = |_| {
        let mut line = format!(
            r#"{} - {} [{:02}/Mar/2027:13:{:02}:07 +0000] "{} /{} HTTP/1.1" {} {} "{}" "{}""#,
            inputs::ipv4(dice),
            dice.pick(&["-", "-", "frank"]),
            1 + dice.below(28),
            dice.below(60),
            dice.pick(&["GET", "GET", "POST"]),
            several(dice, 4, "/", name),
            dice.pick(&["200", "200", "304", "404"]),
            dice.below(90_000),
            url(dice),
            dice.pick(&["curl/8.5.0", "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Firefox/128.0"]),
        );
        if dice.below(5) == 0 {
            line.truncate(dice.below(line.len()));
        }
        line
    };
    (0..500).map(line).collect()
}
