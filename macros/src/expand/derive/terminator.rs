//! The option `terminator` of `#[derive(Parse)]`.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::Language;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::parse::prefix::{Terminator, is_always_cut};

use super::Derive;
use super::rules::Rule;
use crate::expand::emit;
use crate::expand::longest::{self, WITHOUT_LAZY};

/// The work that the check of one variant is worth, as states for `Context::attempt`. A variant that passes unchecked
/// is only never given.
const EFFORT: usize = 2_000;

impl Derive {
    /// An expression for the runtime's `Terminator`, if the option is given and has no mistake.
    pub(super) fn terminator(&mut self, rules: &[Rule]) -> Option<TokenStream> {
        let source = self.written.options.terminator.as_ref()?;
        // The option `alphabet` is that of the frames, which the terminator is not part of.
        let alphabet = self.evaluator.cx.alphabet.take();
        self.evaluator.cx.has_surroundings = true;
        let built = self.evaluator.language(source).and_then(|language| {
            longest::check(
                &language,
                source.place,
                "a terminator is the longest match",
                WITHOUT_LAZY,
                &mut self.evaluator.cx,
            )?;
            let terminator = Terminator::new(&language, Plan::Best, &mut self.evaluator.cx);
            Ok((language, self.evaluator.blame(source.place, terminator)?))
        });
        (self.evaluator.cx.alphabet, self.evaluator.cx.has_surroundings) = (alphabet, false);
        let (language, terminator) = self.failure.keep(built)?;
        self.check_variants(rules, &language);

        let (module, mut hasher) = (quote!(__private::parse::prefix), DefaultHasher::new());
        let root = &self.root;
        let form = match &terminator {
            Terminator::Word(word) => {
                word.hash(&mut hasher);
                let word = Literal::byte_string(word);
                quote!(Word(#word))
            }
            Terminator::Table(image) => {
                (image.header(), &image.portable, &image.small).hash(&mut hasher);
                let program = emit::lexer(root, image);
                quote!(Table(#program))
            }
        };
        let identity = (hasher.finish() as u32).max(1);
        Some(
            quote!(#root::#module::Terminator { identity: #identity, form: #root::#module::Form::#form }),
        )
    }

    /// Reports each variant that a stream can never give.
    fn check_variants(&mut self, rules: &[Rule], terminator: &Language) {
        for of_variant in rules.chunk_by(|a, b| a.variant == b.variant) {
            let is_cut = |rule: &Rule| {
                let check = |cx: &mut _| is_always_cut(&rule.language, terminator, cx);
                self.evaluator.cx.attempt(EFFORT, check) == Some(true)
            };
            if of_variant.iter().all(is_cut) {
                let label = self.label(&of_variant[0]);
                self.failure.add(
                    of_variant[0].source,
                    format_args!("a stream never gives {label}, since each of its words has the terminator in it\nhelp: a frame is what stands before that, so leave it out of the pattern"),
                );
            }
        }
    }
}
