//! The hot loops of reading a sentence, several bytes at a time and without branches on the data.

/// What [`small_number`] gives for an empty field, and for one that is not one to three digits.
pub const EMPTY: u16 = u16::MAX;
pub const NOT_SMALL: u16 = u16::MAX - 1;
/// The last four bytes of a sentence up to the end of an empty field.
pub const EMPTY_TAIL: u32 = u32::from_ne_bytes([b','; 4]);
/// The most bytes that [`commas`] takes.
pub const BLOCK: usize = 64;

/// A bit for each comma in a block.
#[inline]
pub fn commas(block: &[u8]) -> u64 {
    let (words, rest) = block.as_chunks::<8>();
    let whole = words.iter().rev().fold(0, |mask, word| mask << 8 | commas_in_word(*word));
    let last = match block.last_chunk() {
        _ if rest.is_empty() => return whole,
        // The last word overlaps the one before it.
        Some(word) => commas_in_word(*word) >> (8 - rest.len()),
        None => rest.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(byte == b',')),
    };
    whole | last << (8 * words.len())
}

#[inline]
fn commas_in_word(word: [u8; 8]) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7F; 8]);
    const COMMAS: u64 = u64::from_ne_bytes([b','; 8]);
    /// Gathers the top bit of each byte into the top byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    let zero_at_commas = u64::from_le_bytes(word) ^ COMMAS;
    let top_bits = !(((zero_at_commas & LOW_BITS) + LOW_BITS) | zero_at_commas | LOW_BITS);
    top_bits.wrapping_mul(GATHER) >> 56
}

/// A bit for each number that is neither [`EMPTY`] nor from its `least` to its `most`.
#[inline]
pub fn out_of_range<const N: usize>(numbers: &[u16; N], [least, most]: &[[u16; N]; 2]) -> u64 {
    let mut is_out = [0u16; N];
    for at in 0..N {
        let number = numbers[at];
        let beyond = least[at].saturating_sub(number) | number.saturating_sub(most[at]);
        is_out[at] = if (number != EMPTY) & (beyond != 0) { 1 << (at % 8) } else { 0 };
    }
    // Kept apart from the sums, the loop above is done eight numbers at a time.
    let eights = std::hint::black_box(&is_out).as_chunks::<8>().0.iter();
    eights.rev().fold(0, |mask, eight| mask << 8 | u64::from(eight.iter().sum::<u16>()))
}

/// The value of a field, from the last four bytes up to its end, the first in the low byte. Most fields of most
/// sentences are such numbers. It has no branch, so that the compiler does several fields at once.
#[inline]
pub fn small_number(tail: u32) -> u16 {
    let zero_at_commas = tail ^ EMPTY_TAIL;
    let top_bits = !(((zero_at_commas & 0x7F7F_7F7F) + 0x7F7F_7F7F) | zero_at_commas) & 0x8080_8080;
    // The top bits of the last comma and of the bytes before it, then those bytes whole.
    let before = top_bits | top_bits >> 8;
    let before = before | before >> 16;
    let digits = (tail ^ 0x3030_3030) & !(before | (before - (before >> 7)));
    let is_small = ((digits.wrapping_add(0x7676_7676) | digits) & 0x8080_8080 == 0) & (before != 0);
    let value = (digits >> 8 & 0xFF) * 100 + (digits >> 16 & 0xFF) * 10 + (digits >> 24);
    let value = if is_small { value } else { NOT_SMALL.into() };
    (if before >> 31 == 1 { EMPTY.into() } else { value }) as u16
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

        #[test]
        fn commas_are_those_of_a_plain_loop(bytes in prop::collection::vec(prop_oneof![Just(b','), any::<u8>()], 0..=BLOCK)) {
            let found = Vec::from_iter((0..BLOCK).filter(|at| commas(&bytes) >> at & 1 == 1));
            prop_assert_eq!(found, Vec::from_iter((0..bytes.len()).filter(|&at| bytes[at] == b',')));
        }

        #[test]
        fn numbers_are_those_of_a_plain_parser(before in "[0-9A]{0,2}", field in "[0-9]{0,5}|[0-9/:. A-]{1,4}") {
            let plain = super::super::parse::integer(field.as_bytes()).filter(|_| field.len() <= 3);
            let wanted = plain.map_or(if field.is_empty() { EMPTY } else { NOT_SMALL }, |number| number as u16);
            let tail = *format!("GPGSV,{before},{field}").as_bytes().last_chunk().unwrap();
            prop_assert_eq!(small_number(u32::from_le_bytes(tail)), wanted);
        }
    }
}
