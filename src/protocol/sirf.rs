//! sirf
