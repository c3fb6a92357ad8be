//! Which firmware a case is for.

use super::expand::glob_matches;
use super::file::Firmware;
use crate::device::firmware::{is_at_least, names_a_release};

impl Firmware {
    /// Why a case is not for `version`, if it is not.
    pub fn excludes(&self, version: Option<&str>) -> Option<String> {
        let Some(version) = version else { return Some("it depends on the firmware version, which is unknown".into()) };
        let listed = |patterns: &[crate::yaml::Text]| patterns.iter().any(|pattern| glob_matches(pattern, version));
        if listed(&self.except) || !(self.only.is_empty() || listed(&self.only)) {
            return Some(format!("it is not for firmware {version}"));
        }
        let since = self.since.as_deref()?;
        (!is_at_least(version, since)).then(|| format!("it needs firmware {since} or later, and this is {version}"))
    }

    pub(super) fn check(&self) -> Result<(), String> {
        match &self.since {
            Some(since) if !names_a_release(since) => {
                Err(format!("`{}` holds no release such as R01A06 or 2.6.0", since.0))
            }
            None if self.only.is_empty() && self.except.is_empty() => {
                Err("`firmware` needs `only`, `except` or `since`".into())
            }
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("since: R01A06", "L89HANR02A01S", "L89HANR01A05S")]
    #[case("since: 2.6.0", "REYAX_RYS3520_V2.10.0_20230323", "REYAX_RYS3520_V2.5.9_20230323")]
    #[case("only: LC29HDA*", "LC29HDANR11A03S_RSA", "LC29HAANR11A03S")]
    #[case("except: '*_RSA'", "LC29HAANR11A03S", "LC29HDANR11A03S_RSA")]
    fn tells_firmware_apart(#[case] yaml: &'static str, #[case] included: &str, #[case] excluded: &str) {
        let firmware: Firmware = crate::yaml::Source::builtin("f", yaml).parse().unwrap();
        assert_eq!(firmware.excludes(Some(included)), None);
        assert!(firmware.excludes(Some(excluded)).unwrap().contains(excluded));
        assert!(firmware.excludes(None).is_some());
    }
}
