//! Which other programs have a port open. Two readers would each get part of the bytes.

use std::fs;
use std::path::{Path, PathBuf};

/// Empty where there is no /proc, and blind to other users' processes unless run as root.
pub fn of(port: &str) -> Vec<String> {
    let Ok(port) = fs::canonicalize(port) else { return Vec::new() };
    let holder = |process: fs::DirEntry| {
        let id = process.file_name().to_str()?.parse::<u32>().ok().filter(|&id| id != std::process::id())?;
        let descriptors = fs::read_dir(process.path().join("fd")).ok()?.flatten();
        let files: Vec<(PathBuf, _)> =
            descriptors.filter_map(|one| Some((fs::read_link(one.path()).ok()?, one.file_name()))).collect();
        files.iter().find(|(file, _)| *file == port)?;
        // Whoever serves a pseudo-terminal keeps both of its ends open.
        let mut masters = files.iter().filter(|(file, _)| file.ends_with("ptmx"));
        if masters.any(|(_, number)| is_master_of(&port, &process.path().join("fdinfo").join(number))) {
            return None;
        }
        Some(format!("{} (process {id})", fs::read_to_string(process.path().join("comm")).ok()?.trim()))
    };
    fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(holder).collect()
}

/// Taken to be so where the kernel does not say which terminal a master belongs to.
fn is_master_of(port: &Path, descriptor_info: &Path) -> bool {
    let info = fs::read_to_string(descriptor_info).unwrap_or_default();
    let index = info.lines().find_map(|line| line.strip_prefix("tty-index:"));
    crate::transport::is_pty(port) && index.is_none_or(|index| port.ends_with(index.trim()))
}

/// Whether another program reads the port while this one does not. It sees other users' too, and cannot name them.
#[cfg(target_os = "linux")]
pub async fn is_read_by_another(port: &str) -> bool {
    use nix::sys::inotify::{AddWatchFlags, InitFlags, Inotify};
    /// Long enough for an epoch to come and be taken.
    const WATCH: std::time::Duration = std::time::Duration::from_millis(1200);
    let Ok(watch) = Inotify::init(InitFlags::IN_NONBLOCK | InitFlags::IN_CLOEXEC) else { return false };
    if watch.add_watch(port, AddWatchFlags::IN_ACCESS).is_err() {
        return false;
    }
    tokio::time::sleep(WATCH).await;
    watch.read_events().is_ok_and(|events| events.iter().any(|event| event.mask.contains(AddWatchFlags::IN_ACCESS)))
}

#[cfg(not(target_os = "linux"))]
pub async fn is_read_by_another(_: &str) -> bool {
    false
}
