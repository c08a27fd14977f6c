crate::dsp::choice! { KPair { KkKa = "kk-ka", KgKa = "kg-ka", KgKk = "kg-kk", } }
pub struct KFactors;
impl KFactors {
    pub const KK: (f64, f64) = (0.5, 2.0);
    pub const KA: (f64, f64) = (0.2, 3.0);
    pub const KG: (f64, f64) = (0.5, 2.5);
}
