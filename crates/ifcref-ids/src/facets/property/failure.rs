//! Says why an instance fails a property facet.

use ifcref_words::{excerpt, quoted};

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
            |what: &str| lacking(&format!("{name} has no {what}"), self.value.as_ref(), None);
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
                (lacks(&format!("{end} bound")), format!("give {name} its {end} bound"))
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
            _ => (lacks("value"), format!("fill in {name}")),
        };
        Failure { at, clause, help }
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
        }
    }

    /// Where the subject has something that the author probably meant.
    fn near_miss<'m>(&self, subject: &Subject<'m, '_>) -> Option<String> {
        let wanted = self.name.exact()?;
        let in_set = |(set_name, set): &NamedSet<'m>| {
            subject.work.step(1);
            let is_alike = |it: &Member| it.name.trim().eq_ignore_ascii_case(wanted.trim());
            let name = members(*set, Some(wanted), subject).find(is_alike)?.name;
            let (set, shown) = (quoted(set_name), quoted(&name));
            Some(match (subject.allows_text(&self.set, set_name), self.name.near_miss(&name)) {
                (true, Some(miss)) if self.set.exact().is_some() => {
                    format!("the set has {shown}, where {miss}")
                }
                (true, None) => format!("the set {set} has it, but each set that matches must"),
                (_, Some(miss)) => format!("the set {set} has {shown}, where {miss}"),
                (false, None) => match self.set.near_miss(set_name) {
                    Some(miss) => format!("it is in the set {set}, where {miss}"),
                    None => format!("the set {set} has {shown}"),
                },
            })
        };
        let sets = subject.sets();
        sets.own.iter().take(SAMPLE).find_map(in_set).or_else(|| {
            let (its_type, inherited) = sets.of_type.as_ref()?;
            let search = || inherited.iter().find_map(in_set);
            subject.memos.near_misses.of(self, *its_type, &subject.work, search)
        })
    }
}
