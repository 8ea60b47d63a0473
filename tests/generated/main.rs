//! The real macros on random patterns, against other engines. Each test writes a program from a
//! seed, and then builds and runs it.

mod derives;
mod look_around;
mod searches;

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn pattern(&mut self, depth: u32) -> String {
        let open = self.pick(&["(", "(", "(?:"]);
        match if depth == 0 { 0 } else { 1 + self.below(5) } {
            0 | 1 => {
                self.pick(&["a", "b", "é", "[ab]", "[^a]", ".", r"\w", "ab", "[^b]*", "a+"]).into()
            }
            2 | 3 => self.pattern(depth - 1) + &self.pattern(depth - 1),
            4 => format!("{open}{}|{})", self.pattern(depth - 1), self.pattern(depth - 1)),
            _ => format!(
                "{open}{}){}",
                self.pattern(depth - 1),
                self.pick(&["", "*", "+", "?", "*?", "??", "{2}", "{1,3}?"])
            ),
        }
    }
}

fn scale() -> usize {
    std::env::var("PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn run(name: &str, checks: &str, body: &str) {
    let path = format!("{}/{name}.rs", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, format!("{checks}\nfn main() {{\n{body}}}\n")).unwrap();
    trybuild::TestCases::new().pass(path);
}
