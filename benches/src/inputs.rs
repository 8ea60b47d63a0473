//! Seeded inputs.

pub const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
pub const DIGITS: &str = "0123456789";

pub struct Dice(u64);

impl Dice {
    pub fn new() -> Self {
        Self(0x2545_F491_4F6C_DD1D)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    pub fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.below(options.len())]
    }

    /// From `min` to `max` ASCII symbols.
    pub fn word(&mut self, symbols: &str, min: usize, max: usize) -> String {
        let length = min + self.below(max - min + 1);
        (0..length).map(|_| char::from(symbols.as_bytes()[self.below(symbols.len())])).collect()
    }

    /// Whole pieces, up to `length` bytes or a little more.
    pub fn pieces(&mut self, length: usize, mut piece: impl FnMut(&mut Self) -> String) -> String {
        let mut text = String::new();
        while text.len() < length {
            text += &piece(self);
        }
        text
    }
}

/// 20,000 inputs, one in five with a character replaced, which mostly makes it wrong.
pub fn short(mut make: impl FnMut(&mut Dice) -> String) -> Vec<String> {
    let mut dice = Dice::new();
    let input = |_| {
        let mut characters: Vec<char> = make(&mut dice).chars().collect();
        if dice.below(5) == 0 {
            let at = dice.below(characters.len());
            characters[at] = [' ', '/', '@', '!'][dice.below(4)];
        }
        characters.into_iter().collect()
    };
    (0..20_000).map(input).collect()
}

/// Lays inputs end to end, so that a row times the engines and not the allocator's scatter.
pub fn packed<T>(inputs: &[String], f: impl FnOnce(&[&str]) -> T) -> T {
    let buffer = inputs.concat();
    let mut rest = buffer.as_str();
    let mut take = |input: &String| {
        let head;
        (head, rest) = rest.split_at(input.len());
        head
    };
    f(&inputs.iter().map(&mut take).collect::<Vec<&str>>())
}

pub fn no_110(dice: &mut Dice, length: usize) -> String {
    let mut text = dice.pieces(length, |dice| dice.pick(&["0", "10"]).into());
    text.truncate(length);
    text
}

pub fn bits(dice: &mut Dice, length: usize) -> String {
    dice.word("01", length, length)
}

pub fn comma_list(dice: &mut Dice, length: usize) -> String {
    let mut text = dice.pieces(length, |dice| dice.word(LOWER, 1, 12) + ",");
    text.truncate(length - 2);
    text + "z,"
}

/// An escape every 90 bytes on average, at uneven distances.
pub fn json_string(dice: &mut Dice, length: usize) -> String {
    let mut text = dice.pieces(length, |dice| {
        dice.word("abcdefghijklmnopqrstuvwxyz    ,.", 44, 132) + dice.pick(&["\\n", "\\\"", "\\t"])
    });
    text.truncate(length - 3);
    format!("\"{text}n\"")
}

pub fn uuid(dice: &mut Dice) -> String {
    [8, 4, 4, 4, 12].map(|length| dice.word("0123456789abcdef", length, length)).join("-")
}

pub fn date(dice: &mut Dice) -> String {
    format!("{}-{:02}-{:02}", 1900 + dice.below(200), 1 + dice.below(12), 1 + dice.below(31))
}

pub fn email(dice: &mut Dice) -> String {
    let user = dice.word(LOWER, 2, 8)
        + dice.pick(&["", ".", "_", "+"])
        + &dice.word("abcdefghij0123456789", 1, 7);
    format!(
        "{user}@{}.{}",
        dice.word(LOWER, 3, 10),
        dice.pick(&["com", "org", "de", "co.uk", "example"])
    )
}

pub fn ipv4(dice: &mut Dice) -> String {
    [0; 4].map(|_| dice.below(256).to_string()).join(".")
}

/// Indented records with strings, numbers and arrays, some fields left out.
pub fn json_document(dice: &mut Dice, length: usize) -> String {
    const KEYS: [&str; 8] =
        ["id", "name", "description", "tags", "price", "created_at", "active", "parent"];
    fn value(dice: &mut Dice) -> String {
        match dice.below(10) {
            0..=2 => format!("\"{}\"", dice.word(LOWER, 2, 14)),
            3 => {
                let length = 20 + dice.below(100);
                json_string(dice, length)
            }
            4 | 5 => dice.below(1_000_000).to_string(),
            6 => format!(
                "-{}.{}{}",
                dice.below(1000),
                dice.word(DIGITS, 1, 6),
                dice.pick(&["", "", "e-7"])
            ),
            7 => format!(
                "[{}]",
                (0..dice.below(5)).map(|_| value(dice)).collect::<Vec<_>>().join(", ")
            ),
            _ => dice.pick(&["true", "false", "null"]).into(),
        }
    }
    let record = |dice: &mut Dice| {
        let keys: Vec<&str> = KEYS.into_iter().filter(|_| dice.below(4) > 0).collect();
        let fields = keys.iter().map(|key| format!("    \"{key}\": {}", value(dice)));
        format!("  {{\n{}\n  }},\n", fields.collect::<Vec<_>>().join(",\n"))
    };
    format!("[\n{}  null\n]\n", dice.pieces(length, record))
}

/// Functions of random statements.
pub fn c_source(dice: &mut Dice, length: usize) -> String {
    fn name(dice: &mut Dice) -> String {
        let names = [
            "i",
            "n",
            "len",
            "buffer",
            "result",
            "index",
            "node",
            "is_valid",
            "format_value",
            "state",
            "MAX_SIZE",
            "tmp2",
        ];
        if dice.below(3) == 0 { dice.word(LOWER, 3, 10) } else { dice.pick(&names).into() }
    }
    fn expression(dice: &mut Dice) -> String {
        match dice.below(12) {
            0..=3 => name(dice),
            4 | 5 => dice.below(2000).to_string(),
            6 => format!("{}.{}", dice.below(100), dice.below(100)),
            7 => format!(
                "{}({}, \"{}\\n\")",
                name(dice),
                expression(dice),
                dice.word("abcdefg %", 3, 24)
            ),
            8 => format!("{}->{}[{}]", name(dice), name(dice), expression(dice)),
            _ => format!(
                "{} {} {}",
                name(dice),
                dice.pick(&["+", "-", "*", "/", "<", "<=", "==", "!=", "&&", "||"]),
                expression(dice)
            ),
        }
    }
    fn statement(dice: &mut Dice) -> String {
        match dice.below(8) {
            0 => format!("    // {}\n", dice.word("abcdefghijklmno   ", 10, 60)),
            1 => format!(
                "    {} ({}) {{\n    {}    }}\n",
                dice.pick(&["if", "else if", "while"]),
                expression(dice),
                statement(dice)
            ),
            2 => format!("    for (int i = 0; i < {}; i++)\n    {}", name(dice), statement(dice)),
            3 => format!("    return {};\n", expression(dice)),
            4 => format!(
                "    {} {} = {};\n",
                dice.pick(&["int", "char", "float", "struct node"]),
                name(dice),
                expression(dice)
            ),
            _ => format!("    {} = {};\n", name(dice), expression(dice)),
        }
    }
    dice.pieces(length, |dice| {
        let body: String = (0..2 + dice.below(10)).map(|_| statement(dice)).collect();
        format!(
            "/* {} */\nstatic void {}(int {}) {{\n{body}}}\n\n",
            dice.word("abcdefgh  ", 10, 70),
            name(dice),
            name(dice)
        )
    })
}
