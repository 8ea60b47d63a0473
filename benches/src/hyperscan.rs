//! The least wrapper that asks Hyperscan whether a pattern matches.

use std::ffi::{CString, c_int, c_uint, c_ulonglong, c_void};
use std::ptr::{null, null_mut};

use hyperscan_sys as hs;

/// Never freed: the benchmark makes a few dozen.
pub struct Hyperscan {
    database: *mut hs::hs_database_t,
    scratch: *mut hs::hs_scratch_t,
}

impl Hyperscan {
    /// `None` if Hyperscan refuses the pattern.
    pub fn new(pattern: &str, unicode: bool) -> Option<Self> {
        let pattern = CString::new(pattern).ok()?;
        let flags = hs::HS_FLAG_ALLOWEMPTY
            | hs::HS_FLAG_SINGLEMATCH
            | if unicode { hs::HS_FLAG_UTF8 } else { 0 };
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the pattern is a C string, and the other pointers are places for results.
        let built = unsafe {
            hs::hs_compile(
                pattern.as_ptr(),
                flags,
                hs::HS_MODE_BLOCK,
                null(),
                &mut database,
                &mut error,
            ) == 0
                && hs::hs_alloc_scratch(database, &mut scratch) == 0
        };
        built.then_some(Self { database, scratch })
    }

    pub fn is_match(&self, input: &str) -> bool {
        extern "C" fn stop(
            _: c_uint,
            _: c_ulonglong,
            _: c_ulonglong,
            _: c_uint,
            _: *mut c_void,
        ) -> c_int {
            1
        }
        let (data, length) = (input.as_ptr().cast(), input.len() as c_uint);
        // SAFETY: the database and its scratch space live, and `self` cannot leave its thread.
        let status = unsafe {
            hs::hs_scan(self.database, data, length, 0, self.scratch, Some(stop), null_mut())
        };
        status == hs::HS_SCAN_TERMINATED
    }
}
