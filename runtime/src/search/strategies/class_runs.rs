//! The pattern repeats one class, as `\w+` and `\b[0-9a-f]{7,40}\b` do. It needs no automaton.

use regular_dfa_format::kernels::class_runs::MEMBERS;

use crate::kernels::class_runs::{self, Block, RepeatedClass};
use crate::kernels::vector::Cpu;
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::target::Fast;
use crate::search::engines::{Goal, Span};
use crate::search::series::Series;

#[derive(Clone, Copy)]
pub(in crate::search) struct ClassRuns {
    repeated: RepeatedClass,
    classes: Classes,
    /// Only a program with this strategy links the kernel.
    kernel: Fast<Option<Kernel>>,
}

type Kernel = fn(Cpu, &RepeatedClass, &Classes, &[u8], usize, bool, &mut Block) -> (usize, usize);

impl ClassRuns {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        let kernel: Option<Kernel> =
            if image.section(MEMBERS).is_empty() { None } else { Some(class_runs::find) };
        Self {
            repeated: RepeatedClass::new(image),
            classes: Classes::new(image),
            kernel: Fast::new(kernel),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        series: &mut Series,
    ) -> Option<Span> {
        let earliest = goal == Goal::Earliest;
        let (start, end) = match (Cpu::detect(), self.kernel.get(), series.block.get_mut()) {
            (Some(cpu), Some(Some(kernel)), Some(block)) => {
                kernel(cpu, &self.repeated, &self.classes, haystack, at, earliest, block)
            }
            _ => self.repeated.find_plainly(&self.classes, haystack, at, earliest)?,
        };
        (end != usize::MAX).then_some(Span { start, end })
    }
}
