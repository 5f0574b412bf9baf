//! Where a fault is put right.

/// Where a fault is put right, which says who must act.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FixIn {
    /// In the modelling program. This also stands where nothing points elsewhere.
    #[default]
    Model,
    /// In how that program is told to export.
    ExportSettings,
    /// In the exporting program itself.
    Exporter,
    /// In the files and pages that the model links to.
    LinkedFiles,
    /// In an IDS file.
    Requirements,
}

impl FixIn {
    /// As reports write it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::ExportSettings => "export settings",
            Self::Exporter => "exporter",
            Self::LinkedFiles => "linked files",
            Self::Requirements => "requirements",
        }
    }
}
