//! The sparse DFA of a parser, which only small targets run, against the regex crate.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::conversions::grouped::Grouped;
use regular_dfa_automata::layout::Image;
use regular_dfa_automata::matchers::parse::sparse::{Sparse, Wide};
use regular_dfa_automata::matchers::parse::{Base, one_pass};
use regular_dfa_runtime::parse::group::{ABSENT, beside};
use regular_dfa_runtime::parse::sparse::{Decode, SparseProgram, any_character, by_class};

use crate::generate::{self, seeded, with_groups};
use crate::support::load::with_decoder;
use crate::support::oracle::live_input;
use crate::support::{Dice, cx, regex};

thread_local! {
    static DECODER: RefCell<Image> = RefCell::default();
}

fn decode(input: &[u8], at: usize) -> (usize, usize) {
    DECODER.with_borrow(|image| with_decoder(image, |decoder| by_class(decoder, input, at)))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn it_gives_the_groups_of_a_word_and_rejects_all_else(
        pattern in with_groups(generate::regex(1)),
        noise in vec(generate::bytes(), 4),
        seed: u64,
    ) {
        // The end makes it too long for code.
        let pattern = format!("{pattern}(?:;12345)?");
        let (language, oracle) = (regex(&pattern), regex::bytes::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap());
        let own = language.pattern().unwrap();
        let rule = (&language, Some(Grouped::Regex(own)), &vec![true; own.groups.len()][..]);
        let Ok(Some(parser)) = one_pass(&[rule], language.unit(), &mut cx()) else { return Ok(()) };
        let Some(Sparse { moves, ranges, copies, wide, .. }) = Sparse::new(&parser.graph) else { return Ok(()) };
        DECODER.set(parser.graph.decoder());
        let decode: Option<Decode> = match wide {
            Wide::Bytes => None,
            Wide::Alike => Some(any_character),
            Wide::Class => Some(decode),
        };
        let program = SparseProgram { moves: moves.leak(), ranges: ranges.leak(), copies: copies.leak(), decode };
        let (dfa, mut dice) = (language.minimal(&mut cx()).unwrap(), Dice(seed));
        for noise in noise {
            let walk = [live_input(dfa, 12, &mut dice), noise].concat();
            for input in (0..=walk.len()).map(|end| &walk[..end]) {
                let mut registers = vec![ABSENT; parser.registers];
                let found = program.rule(input, &mut registers).ok().map(|_| {
                    let offset = |&(base, register, distance): &(Base, u8, i32)| beside(match base {
                        Base::Start => 0,
                        Base::End => input.len(),
                        Base::Slot(_) => registers[usize::from(register)],
                        Base::Never => ABSENT,
                    }, distance as isize);
                    let span = |slots: &[_]| Some(offset(&slots[0])..offset(&slots[1])).filter(|span| span.start != ABSENT);
                    parser.slots[0].chunks(2).map(span).collect::<Vec<_>>()
                });
                let expected = oracle.captures(input).map(|all| all.iter().skip(1).map(|group| group.map(|m| m.range())).collect());
                prop_assert_eq!(found, expected, "{}", input.escape_ascii());
            }
        }
    }
}
