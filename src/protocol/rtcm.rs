//! rtcm
