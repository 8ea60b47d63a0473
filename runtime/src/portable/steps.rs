//! A count of the bytes that scans have read, so that tests can show linear time without a clock.
//! It exists only under the feature `count-steps`.

/// The steps of all threads so far.
#[cfg(feature = "count-steps")]
pub static STEPS: core::sync::atomic::AtomicUsize = core::sync::atomic::AtomicUsize::new(0);

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "count-steps")]
    STEPS.fetch_add(_steps, core::sync::atomic::Ordering::Relaxed);
}
