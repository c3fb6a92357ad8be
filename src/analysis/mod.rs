//! Stream rules and statistics over timestamped frames.
