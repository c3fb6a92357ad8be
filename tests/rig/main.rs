//! The program against simulators that it serves on pseudo-terminals and TCP, in real time.
#![cfg(target_os = "linux")]

/// One test that does these at the same time, since each spends its time waiting.
macro_rules! together {
    ($($check:ident),+ $(,)?) => {
        #[test]
        fn all() {
            let start = |name: &str, check: fn()| std::thread::Builder::new().name(name.into()).spawn(check).unwrap();
            let threads = [$((stringify!($check), start(stringify!($check), $check))),+];
            let failed = Vec::from_iter(threads.into_iter().filter_map(|(name, thread)| thread.join().err().map(|_| name)));
            assert!(failed.is_empty(), "failed: {failed:?}");
        }
    };
}

mod bench;
mod corrections;
mod examples;
mod faults;
mod files;
mod finding;
mod interruptions;
mod labgrid;
mod line;
mod listening;
mod monitor;
mod power;
mod serving;
mod signals;
mod update;
