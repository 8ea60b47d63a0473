//! The transducers that answer the questions at every place of a batch. The runtime's file of this name runs them.
//!
//! One unanchored DFA tells which look-behinds end at a place. Another, for the text read backwards, tells which
//! look-aheads start there. That one does not know the text after the batch, so it starts in all its states at once. A
//! row of a transducer is the set of states that its DFA can be in, and has the answers that they agree on.

use std::rc::Rc;

use regular_dfa_format::kernels::decode::CONTINUED;
use regular_dfa_format::questions::answers::{
    AHEAD_PASS, ANSWERS, BEHIND_PASS, EDGE_ROW, LEADS, WARM_UP,
};

use crate::algebra::regular_operations::{reverse, union};
use crate::conversions::alphabet::Alphabet;
use crate::conversions::determinize_threads::{Mode, Order, determinize};
use crate::conversions::minimize::minimize;
use crate::conversions::resolve_looks::check_decidable;
use crate::layout::Image;
use crate::layout::classes::{ClassMap, fits_table, stepped_unit};
use crate::layout::restarts::{
    Columns, RestartTable, columns_of_classes, columns_of_codes, fits_lanes, uniform_leads,
};
use crate::matchers::budget::Budget;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Nfa, Question, State};
use crate::models::partition::partition_both;
use crate::models::symbols::{EDGE, SymbolSet, Unit};
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The questions that can be answered. Each is a bit of a tag.
const QUESTIONS: usize = 30;
/// The most cells of a transducer, of four bytes each.
const CELLS: usize = 16 << 10;

pub(crate) struct Answers {
    /// What each code of the last transducer stands for.
    pub(crate) codes: Vec<Code>,
    unit: Unit,
    classes: Vec<SymbolSet>,
    warm_up: u32,
    /// That for look-behinds, and that for look-aheads.
    passes: [Option<Image>; 2],
}

/// A class of symbols, and a bit for each question that is known to hold, or not to hold, just before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Code {
    pub(crate) class: u32,
    yes: u32,
    no: u32,
}

impl Code {
    /// Without any answer.
    pub(crate) fn of(class: u32) -> Self {
        Self { class, yes: 0, no: 0 }
    }

    /// The state that `state` leads to, as far as the answers go.
    pub(crate) fn settle(self, dfa: &Dfa, mut state: State) -> State {
        while let Some((question, targets)) = dfa.question(state)
            && (self.yes | self.no) & bit(question) != 0
        {
            state = targets[usize::from(self.yes & bit(question) != 0)];
        }
        state
    }
}

/// The DFA for the bodies of some questions. A tag has the bit of each that matches, and shows one symbol late.
struct Bodies {
    dfa: Dfa,
    is_behind: bool,
    has_context: bool,
    /// The bits of those questions, and of the negated ones.
    answered: u32,
    negated: u32,
}

/// A question, and the bit that stands for its answer.
#[derive(Clone, Copy)]
struct Numbered<'a> {
    bit: u32,
    question: &'a Question,
}

impl Answers {
    /// For an automaton that asks some questions. `None` if those that it could have are too large.
    pub(crate) fn new(dfa: &Dfa, questions: &[Rc<Question>], cx: &mut Context) -> Option<Self> {
        let asked = asked_on_classes(dfa);
        let mut wanted = (0..)
            .zip(questions)
            .map_vec(|(number, question)| Numbered { bit: bit(number), question });
        wanted.retain(|numbered| {
            asked.iter().any(|bits| bits & numbered.bit != 0)
                && !numbered.question.body.has_questions()
        });
        let bounded =
            wanted.iter().copied().filter_vec(|numbered| numbered.question.length.is_some());
        let lists = [&wanted[..], if bounded.len() < wanted.len() { &bounded } else { &[] }];
        let mut lists = lists.into_iter().filter(|list| !list.is_empty());
        lists.find_map(|list| cx.attempt(CELLS, |cx| Self::of(dfa, &asked, list, cx)).flatten())
    }

    fn of(
        dfa: &Dfa,
        asked: &[u32],
        questions: &[Numbered<'_>],
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let mut all = Vec::new();
        for is_behind in [true, false] {
            let alike = questions
                .iter()
                .copied()
                .filter_vec(|numbered| numbered.question.sense.is_behind == is_behind);
            if !alike.is_empty() {
                let Some(bodies) = Bodies::new(&alike, dfa.unit, cx)? else { return Ok(None) };
                all.push(bodies);
            }
        }
        let mut sets = Vec::new();
        for bodies in &all {
            sets.extend_from_slice(&bodies.dfa.classes);
        }
        let classes = partition_both(dfa.symbol_classes(), &sets, cx)?.classes;
        if !fits_table(dfa.unit, &classes) || !fits_lanes(&classes) {
            return Ok(None);
        }
        let coarse = classes.iter().filter_map_vec(|class| dfa.class_of(class.first()?));
        let (unit, asked) = (
            stepped_unit(dfa.unit, &classes),
            coarse.iter().map_vec(|&class| asked[class as usize]),
        );
        let (mut codes, mut passes) = ((0..classes.len() as u32).map_vec(Code::of), [None, None]);
        let mut columns = columns_of_classes(&ClassMap::new(unit, &classes), classes.len());
        for bodies in all {
            let bodies = Bodies { dfa: bodies.dfa.with_classes(&classes), ..bodies };
            let Some((image, next)) = bodies.transducer(&codes, &columns, &asked, cx) else {
                return Ok(None);
            };
            columns = columns_of_codes(&(0..next.len() as u32).gather(), next.len());
            (codes, passes[usize::from(!bodies.is_behind)]) = (next, Some(image));
        }
        codes.iter_mut().for_each(|code| code.class = coarse[code.class as usize]);
        let behind = |question: &Question| {
            if question.sense.is_behind { question.length.unwrap_or(0) } else { 0 }
        };
        let warm_up = questions.iter().map_max(|numbered| behind(numbered.question)).unwrap_or(0);
        Ok(Some(Self { codes, unit, classes, warm_up, passes }))
    }

    pub(crate) fn write(&self, outer: &mut Image) {
        let mut image = Image::default();
        ClassMap::new(self.unit, &self.classes).write(true, &mut image);
        image.put(LEADS, &uniform_leads(&self.classes));
        image.set(WARM_UP, self.warm_up);
        outer.put_part(ANSWERS, &image);
        for (part, pass) in [BEHIND_PASS, AHEAD_PASS].into_iter().zip(&self.passes) {
            pass.iter().for_each(|image| outer.put_part(part, image));
        }
    }
}

impl Bodies {
    /// For questions that all look the same way.
    fn new(questions: &[Numbered<'_>], unit: Unit, cx: &mut Context) -> Result<Option<Self>> {
        let is_behind = questions[0].question.sense.is_behind;
        let (mut bodies, mut answered, mut negated) = (Vec::<(Nfa, u32)>::new(), 0, 0);
        for &Numbered { bit, question: Question { sense, body, .. } } in questions {
            bodies.push((if is_behind { body.clone() } else { reverse(body, cx)? }, bit));
            answered |= bit;
            negated |= bit * u32::from(sense.is_negated);
        }
        let nfa = union(unit, &bodies.iter().map_vec(|(body, bit)| (body, *bit)), cx)?;
        check_decidable(&nfa)?;
        let alphabet = Alphabet::new(&nfa, cx)?;
        let mode = Mode { order: Order::All, anchored: false, backwards: !is_behind };
        let effort = Budget(CELLS).effort(alphabet.partition.classes.len(), cx);
        let mut explored = determinize(&nfa, &alphabet, mode, effort, cx)?;
        if !explored.complete {
            return Ok(None);
        }
        for tag in &mut explored.dfa.tags.items[..explored.dfa.tags.len] {
            *tag = explored.sets.get(*tag).iter().fold(0, |all, bits| all | bits);
        }
        let (dfa, has_context) = (minimize(&explored.dfa, cx)?, alphabet.has_looks);
        Ok(Some(Self { dfa, is_behind, has_context, answered, negated }))
    }

    /// The one that reads some codes, and the codes that it writes. These have only the answers that are `asked` on
    /// their class.
    fn transducer(
        &self,
        codes: &[Code],
        columns: &Columns,
        asked: &[u32],
        cx: &mut Context,
    ) -> Option<(Image, Vec<Code>)> {
        let dfa = &self.dfa;
        let targets = (0..dfa.states() as State).map_vec(|state| dfa.row(state));
        // Reading backwards, the tag for the place before a symbol shows only after the next.
        let tags = (0..).zip(&targets).map(|(state, row)| match self.is_behind {
            true => [dfa.tag(state); 2],
            false => agreed(&mut row.iter().map(|&to| [dfa.tag(to); 2])),
        });
        let (tags, mut written) = (tags.gather(), Interner::new());
        let first = if self.is_behind { vec![dfa.start()] } else { self.states_in_text(&targets) };
        let (mut table, mut image) = (RestartTable::new(codes.len() + 1), Image::default());
        table.row(&first);
        image.set(EDGE_ROW, u16::from_le_bytes(table.row(&first[..1])));
        let add_cells = &mut |states: &[State], table: &mut RestartTable| {
            cx.charge(30 * codes.len() + 10 * states.len() * dfa.classes.len()).ok()?;
            let on_class = (0..dfa.classes.len()).map_vec(|class| {
                let step =
                    |&state: &State| targets.get(state as usize).map_or(DEAD, |row| row[class]);
                let mut next = states.iter().map_vec(step);
                next.sort_unstable();
                next.dedup();
                let tag = |&state: &State| tags.get(state as usize).copied().unwrap_or([0; 2]);
                (self.answers(agreed(&mut next.iter().map(tag)), asked[class]), next)
            });
            for code in codes {
                let ([yes, no], next) = &on_class[code.class as usize];
                table.push(
                    written.sequence(&[code.class, code.yes | yes, code.no | no]) as u8,
                    0,
                    next,
                );
            }
            table.push(CONTINUED, 0, states);
            Some(())
        };
        table.write(CELLS, add_cells, columns, &mut image)?;
        let code = |key: &[u32]| Code { class: key[0], yes: key[1], no: key[2] };
        let next = (0..written.len() as u32).map_vec(|number| code(written.get(number)));
        (next.len() < CONTINUED.into()).then_some((image, next))
    }

    /// The bits of the questions that hold and of those that do not, from the bodies that surely and that possibly match.
    fn answers(&self, [surely, possibly]: [u32; 2], asked: u32) -> [u32; 2] {
        let known = (surely | !possibly) & self.answered & asked;
        [known & (surely ^ self.negated), known & !(surely ^ self.negated)]
    }

    /// The states that it can be in anywhere in a text, the dead one included. The first is that at the edge.
    fn states_in_text(&self, targets: &[Box<[State]>]) -> Vec<State> {
        let dfa = &self.dfa;
        let mut states =
            vec![if self.has_context { dfa.step(dfa.start(), EDGE) } else { dfa.start() }];
        let (edge, mut is_seen, mut done) =
            (SymbolSet::one(EDGE), vec![false; 1 + dfa.states()], 0);
        while let Some(&state) = states.get(done) {
            for (&to, class) in targets.get(state as usize).into_iter().flatten().zip(&dfa.classes)
            {
                if *class != edge
                    && !std::mem::replace(&mut is_seen[to.wrapping_add(1) as usize], true)
                {
                    states.push(to);
                }
            }
            done += 1;
        }
        states
    }
}

/// Of pairs of bits that are surely and possibly set: the same for whichever it is.
fn agreed(all: &mut dyn Iterator<Item = [u32; 2]>) -> [u32; 2] {
    all.fold([u32::MAX, 0], |[sure, possible], bits| [sure & bits[0], possible | bits[1]])
}

fn bit(question: u32) -> u32 {
    if (question as usize) < QUESTIONS { 1 << question } else { 0 }
}

/// For each class, a bit for each question that a move on it can ask.
fn asked_on_classes(dfa: &Dfa) -> Vec<u32> {
    fn asked(dfa: &Dfa, state: State, known: &mut [Option<u32>]) -> u32 {
        let Some((question, targets)) = dfa.question(state) else { return 0 };
        if known[state as usize].is_none() {
            let later = asked(dfa, targets[0], known) | asked(dfa, targets[1], known);
            known[state as usize] = Some(bit(question) | later);
        }
        known[state as usize].unwrap_or(0)
    }
    let (mut all, mut known) = (vec![0; dfa.classes.len()], vec![None; dfa.states()]);
    for (class, to) in (0..dfa.states() as State).flat_map(|state| dfa.edges(state)) {
        all[class as usize] |= asked(dfa, to, &mut known);
    }
    all
}
