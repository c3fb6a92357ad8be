//! Pure functions of records.

pub mod junit;
pub mod text;
