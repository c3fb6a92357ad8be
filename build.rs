use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// All that decides the bytes of a report.
const REPORT_SOURCES: [&str; 3] = ["src/report", "src/record", "Cargo.lock"];

fn main() -> io::Result<()> {
    // Both are built into the binary, and a new file in either must rebuild it.
    println!("cargo::rerun-if-changed=devices");
    println!("cargo::rerun-if-changed=scenarios");

    // `verify` must know whether another build laid out a report, and a version number may not have changed with it.
    let mut hasher = DefaultHasher::new();
    for path in REPORT_SOURCES.iter().map(Path::new).filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
        add_contents(path, &mut hasher)?;
    }
    println!("cargo::rustc-env=REPORT_LAYOUT={:016x}", hasher.finish());
    Ok(())
}

fn add_contents(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| add_contents(entry, hasher))
}
