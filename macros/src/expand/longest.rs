//! Where only the longest match is taken, a lazy repetition must not mean to stop earlier.

use regular_dfa_automata::algebra::laziness::is_cut_short;
use regular_dfa_automata::{Context, Language};

use crate::failure::{Place, Result};

/// What to write in place of a lazy repetition.
pub const WITHOUT_LAZY: &str = r#"say what must not be inside, as in `"[^"]*"` or `/\*(?:[^*]|\*+[^*/])*\*+/`; if the longest match is meant, remove the `?`"#;

/// Refuses a language whose lazy repetition would change a match. `taken` says what is longest there.
pub fn check(
    language: &Language,
    place: Place,
    taken: &str,
    help: &str,
    cx: &mut Context,
) -> Result<()> {
    if is_cut_short(language, cx) {
        let cause = format!(
            "{taken}, so this lazy repetition would run to the last place where it can end"
        );
        return Err(place.fail(format_args!("{cause}\nhelp: {help}")));
    }
    Ok(())
}
