//! The one guard that decides whether a model may be rewritten, whoever asks.

use ifcref_spf::{Edits, Rewrite, Signature, WriteError, Writer};

use crate::{Model, ReadOptions};

impl Model<'_> {
    /// Begins an edit. It fails if the file has syntax errors.
    ///
    /// Writing a change to a signed file fails too, unless it was read with [`ReadOptions::drop_signature`].
    pub fn edit(&self) -> Result<Writer<'_>, WriteError> {
        Ok(Writer::edit(&self.rewrite(Edits::default())?, self.signature()))
    }

    fn ensure_undamaged(&self) -> Result<(), WriteError> {
        if self.is_damaged() { Err(WriteError::Damaged) } else { Ok(()) }
    }

    /// Whether it was read without the records that references do not need.
    pub fn is_skimmed(&self) -> bool {
        self.options.references_only
    }

    /// Whether it has a syntax error, so that records or values may be lost.
    pub fn is_damaged(&self) -> bool {
        if let Some(&known) = self.is_damaged.get() {
            return known;
        }
        // This uses rayon, so it must not run inside `get_or_init`: a stolen task could wait for the same cell.
        let is_damaged = !self.document.is_sound()
            || match self.options.references_only {
                // Damage may lie in the records that were passed over.
                true => Model::read_with(
                    self.document.source(),
                    ReadOptions { references_only: false, ..self.options },
                )
                .is_damaged(),
                false => self.has_decimal_comma(),
            };
        *self.is_damaged.get_or_init(|| is_damaged)
    }

    fn signature(&self) -> Signature {
        if self.options.drop_signature { Signature::Drop } else { Signature::Keep }
    }
}

impl<'s> Model<'s> {
    /// The text with these edits, if nothing is lost by writing it.
    pub fn rewrite(&self, edits: Edits) -> Result<Rewrite<'_>, WriteError> {
        self.ensure_undamaged()?;
        Rewrite::new(&self.document, edits, self.signature())
    }

    /// Like [`rewrite`](Self::rewrite), and laid out as strict ISO 10303-21.
    pub fn formatted(&self, edits: &Edits) -> Result<Rewrite<'_>, WriteError> {
        self.ensure_undamaged()?;
        Rewrite::formatted(&self.document, edits, self.signature())
    }

    /// Fails if no change at all could be written.
    pub fn ensure_editable(&self) -> Result<(), WriteError> {
        self.ensure_undamaged()?;
        match self.signature() == Signature::Keep && !self.document.signatures().is_empty() {
            true => Err(WriteError::Signed),
            false => Ok(()),
        }
    }
}
