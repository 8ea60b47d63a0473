//! Measuring the stack that a call takes.

const PAINT: u32 = 0xA5C3_5A3C;
/// The words below the stack pointer that are watched.
const WORDS: usize = 2048;

/// The result of `work`, and the bytes of stack that it wrote to.
#[inline(never)]
pub fn measured<T>(work: impl FnOnce() -> T) -> (T, u32) {
    #[inline(never)]
    fn call<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    let top: *mut u32;
    // SAFETY: this only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top) };
    // Plain loops make no calls, which would use the words that they paint.
    let mut depth = WORDS;
    while depth > 0 {
        // SAFETY: these words are RAM that nothing uses, and no interrupt is enabled.
        unsafe { top.sub(depth).write_volatile(PAINT) };
        depth -= 1;
    }
    let result = call(work);
    depth = WORDS;
    // SAFETY: as above.
    while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    (result, 4 * depth as u32)
}
