//! CPU time, to which other work on the machine adds far less than to the time on the wall.

use std::time::Duration;

/// That of this process, and of the children that it has waited for.
pub fn cpu_time() -> Duration {
    // SAFETY: all zeros is a value of these structs, and each call writes only to its own.
    let (own, children) = unsafe {
        let (mut own, mut children): (libc::timespec, libc::rusage) = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut own);
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut children);
        (own, children)
    };
    let duration =
        |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    Duration::new(own.tv_sec as u64, own.tv_nsec as u32)
        + duration(children.ru_utime)
        + duration(children.ru_stime)
}
