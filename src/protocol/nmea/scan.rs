//! The two hot loops of reading a sentence, several bytes at a time and without branches on the data.

/// What [`small_number`] gives for an empty field, and for one that is not one to four digits.
pub const EMPTY: u16 = u16::MAX;
pub const NOT_SMALL: u16 = u16::MAX - 1;

/// Calls `found` with the position of each comma.
#[inline]
pub fn commas(bytes: &[u8], mut found: impl FnMut(usize)) {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7F; 8]);
    const COMMAS: u64 = u64::from_ne_bytes([b','; 8]);
    /// Gathers the top bit of each byte into the top byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    for (block, start) in bytes.chunks(64).zip((0..).step_by(64)) {
        let mut padded = [0; 64];
        padded[..block.len()].copy_from_slice(block);
        let mut mask = padded.as_chunks().0.iter().enumerate().fold(0, |mask, (index, word)| {
            let zero_at_commas = u64::from_le_bytes(*word) ^ COMMAS;
            let top_bits = !(((zero_at_commas & LOW_BITS) + LOW_BITS) | zero_at_commas | LOW_BITS);
            mask | (top_bits.wrapping_mul(GATHER) >> 56) << (8 * index)
        });
        while mask != 0 {
            found(start + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
}

/// The value of the field of `length` bytes that `bytes` ends with. Most fields of most sentences are such numbers.
#[inline]
pub fn small_number(bytes: &[u8], length: usize) -> u16 {
    let Some(last) = bytes.last_chunk() else { return NOT_SMALL };
    let field = (0xFFFF_FFFF_0000_0000u64 >> (8 * length.min(4))) as u32;
    let digits = (u32::from_le_bytes(*last) ^ 0x3030_3030) & field;
    let is_small = ((digits.wrapping_add(0x7676_7676) | digits) & 0x8080_8080 == 0) & (length <= 4);
    let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00FF_00FF;
    let value = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) as u16;
    let value = std::hint::select_unpredictable(is_small, value, NOT_SMALL);
    std::hint::select_unpredictable(length == 0, EMPTY, value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

        #[test]
        fn commas_are_those_of_a_plain_loop(bytes in prop::collection::vec(prop_oneof![Just(b','), any::<u8>()], 0..200)) {
            let mut found = Vec::new();
            commas(&bytes, |at| found.push(at));
            prop_assert_eq!(found, Vec::from_iter((0..bytes.len()).filter(|&at| bytes[at] == b',')));
        }

        #[test]
        fn numbers_are_those_of_a_plain_parser(field in "[0-9]{0,5}|[0-9/:. A-]{1,4}") {
            let plain = super::super::parse::integer(field.as_bytes()).filter(|_| field.len() <= 4);
            let wanted = plain.map_or(if field.is_empty() { EMPTY } else { NOT_SMALL }, |number| number as u16);
            prop_assert_eq!(small_number(format!("GPGSV,{field}").as_bytes(), field.len()), wanted);
        }
    }
}
