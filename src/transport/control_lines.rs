//! DTR and RTS, which many boards wire to the module's reset or boot pin.

/// True is asserted. A line that is not named is asserted where the port has it, as Linux does by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ControlLines {
    pub dtr: Option<bool>,
    pub rts: Option<bool>,
}
