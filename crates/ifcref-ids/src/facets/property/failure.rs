//! Says why an instance fails a property facet.

use ifcref_words::excerpt;

use super::*;

impl Property {
    pub(super) fn describe<'m>(
        &self,
        worst: Option<CheckedSet<'m>>,
        subject: &Subject<'m, '_>,
    ) -> Failure<'m> {
        let set =
            worst.as_ref().map_or_else(|| self.set.as_name(), |it| excerpt(it.set.0.as_bytes()));
        let Some(CheckedProperty { member, fault: Some(fault) }) = worst.and_then(|it| it.property)
        else {
            return self.missing(&set, subject);
        };
        let (name, at) =
            (format!("{set}.{}", excerpt(member.name.as_bytes())), Some(member.place()));
        let lacks =
            |what: &str, hint| lacking(&format!("{name} has no {what}"), self.value.as_ref(), hint);
        let fix_in = match fault {
            Fault::DataType(_) => FixIn::ExportSettings,
            _ => FixIn::Model,
        };
        let (clause, help) = match (fault, &self.value) {
            (Fault::Present(Some(reading)), _) => {
                return Failure::forbidden(&name, Some(reading.at), &reading.shown());
            }
            (Fault::Value(odd), Some(wanted)) => return Failure::wrong(&name, &odd, wanted),
            (Fault::Present(None), _) => (
                format!("{name} is there, which is not allowed even without a value").into(),
                format!("remove {name}"),
            ),
            (Fault::Open(end), _) => {
                (lacks(&format!("{end} bound"), None), format!("give {name} its {end} bound"))
            }
            (Fault::DataType(own), _) => {
                let own = own.map_or("untyped value", Name::keyword);
                (
                    Sentence::new(format!("{name} is an {FOUND}, but must be an {REQUIRED}"))
                        .found(own)
                        .required(self.type_name()),
                    format!("map {name} to that type in the export settings"),
                )
            }
            _ if member.holder.is_any(&[e::IfcComplexProperty, e::IfcPropertyReferenceValue]) => (
                format!("{name} is an {}, whose value IDS cannot read", member.holder.entity())
                    .into(),
                format!("export {name} as a single value"),
            ),
            _ => (lacks("value", self.near_miss(subject)), format!("fill in {name}")),
        };
        Failure { at, clause, help, fix_in }
    }

    fn type_name(&self) -> String {
        self.data_type.as_ref().map_or(String::new(), |(kind, _)| excerpt(kind.as_bytes()))
    }

    fn missing<'m>(&self, set: &str, subject: &Subject<'m, '_>) -> Failure<'m> {
        let (name, hint) = (self.name.as_name(), self.near_miss(subject));
        let kind = self
            .data_type
            .as_ref()
            .map(|_| format!(", as an {}", self.type_name()))
            .unwrap_or_default();
        Failure {
            at: None,
            clause: lacking(&[set, ".", &name, " is missing"].concat(), self.value.as_ref(), hint),
            help: ["add ", &name, " to the set ", set, " of it or its type", &kind].concat(),
            ..Failure::default()
        }
    }
}
