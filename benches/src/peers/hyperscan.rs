//! The least wrapper that asks Hyperscan whether a pattern matches, or how often.

use std::ffi::{CString, c_int, c_uint, c_ulonglong, c_void};
use std::ptr::{null, null_mut};

use hyperscan_sys as hs;

const UNICODE: c_uint = hs::HS_FLAG_UTF8 | hs::HS_FLAG_UCP;

/// Never freed: the benchmark makes a few dozen.
pub struct Hyperscan {
    database: *mut hs::hs_database_t,
    scratch: *mut hs::hs_scratch_t,
}

impl Hyperscan {
    /// For a yes or no. `None` if Hyperscan refuses the pattern.
    pub fn new(pattern: &str, unicode: bool) -> Option<Self> {
        Self::compile(
            pattern,
            hs::HS_FLAG_ALLOWEMPTY
                | hs::HS_FLAG_SINGLEMATCH
                | if unicode { hs::HS_FLAG_UTF8 } else { 0 },
            hs::HS_MODE_BLOCK,
        )
    }

    /// For every end of a match.
    pub fn searcher(pattern: &str, unicode: bool) -> Option<Self> {
        Self::compile(pattern, if unicode { UNICODE } else { 0 }, hs::HS_MODE_BLOCK)
    }

    /// The same, for [`Self::count_in_chunks`].
    pub fn streaming(pattern: &str, unicode: bool) -> Option<Self> {
        Self::compile(pattern, if unicode { UNICODE } else { 0 }, hs::HS_MODE_STREAM)
    }

    fn compile(pattern: &str, flags: c_uint, mode: c_uint) -> Option<Self> {
        let pattern = CString::new(pattern).ok()?;
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the pattern is a C string, and the other pointers are places for results.
        let built = unsafe {
            hs::hs_compile(pattern.as_ptr(), flags, mode, null(), &mut database, &mut error) == 0
                && hs::hs_alloc_scratch(database, &mut scratch) == 0
        };
        built.then_some(Self { database, scratch })
    }

    pub fn is_match(&self, input: impl AsRef<[u8]>) -> bool {
        self.scan::<1>(input.as_ref()) > 0
    }

    pub fn count(&self, input: &[u8]) -> usize {
        self.scan::<0>(input)
    }

    pub fn count_in_chunks(&self, input: &[u8], length: usize) -> usize {
        let (mut stream, mut count) = (null_mut(), 0_usize);
        let (scratch, context) = (self.scratch, (&raw mut count).cast());
        // SAFETY: as in `scan`, and the stream is used only between its opening and its closing.
        unsafe {
            assert_eq!(hs::hs_open_stream(self.database, 0, &mut stream), 0);
            for chunk in input.chunks(length) {
                let (data, length) = (chunk.as_ptr().cast(), chunk.len() as c_uint);
                hs::hs_scan_stream(stream, data, length, 0, scratch, Some(found::<0>), context);
            }
            hs::hs_close_stream(stream, scratch, Some(found::<0>), context);
        }
        count
    }

    /// Counts matches, and stops at the first unless `STOP` is 0.
    fn scan<const STOP: c_int>(&self, input: &[u8]) -> usize {
        let (data, length, mut count) = (input.as_ptr().cast(), input.len() as c_uint, 0_usize);
        // SAFETY: the database and its scratch space live, and `self` cannot leave its thread.
        unsafe {
            hs::hs_scan(
                self.database,
                data,
                length,
                0,
                self.scratch,
                Some(found::<STOP>),
                (&raw mut count).cast(),
            )
        };
        count
    }
}

unsafe extern "C" fn found<const STOP: c_int>(
    _: c_uint,
    _: c_ulonglong,
    _: c_ulonglong,
    _: c_uint,
    count: *mut c_void,
) -> c_int {
    // SAFETY: the context is the caller's count.
    unsafe { *count.cast::<usize>() += 1 };
    STOP
}
