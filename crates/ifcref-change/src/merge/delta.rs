//! What one side did to the base.

use foldhash::{HashMap, HashSet};
use ifcref_model::{Handle, Instance};

use super::roles::Roles;

#[derive(Default)]
pub(super) struct Delta<'m> {
    /// As the side has them.
    pub(super) changed: Vec<Instance<'m>>,
    pub(super) added: Vec<Instance<'m>>,
    /// As the base has them.
    pub(super) removed: Vec<Instance<'m>>,
    /// Those of the added that are there only for the sake of what holds them.
    pub(super) held: HashSet<Handle>,
    /// The added and changed that hang on nothing but a circle of each other. As parts or attachments they would be lost.
    pub(super) adrift: HashSet<Handle>,
}

impl<'m> Delta<'m> {
    pub(super) fn new([changed, added, removed]: [Vec<Instance<'m>>; 3], roles: &Roles) -> Self {
        let present = || changed.iter().chain(&added).copied();
        let referred =
            HashSet::from_iter(present().flat_map(|it| roles.held(it)).map(Instance::handle));
        let parts = added.iter().filter(|it| !it.is_object()).map(|it| it.handle());
        let mut held = HashSet::from_iter(parts.filter(|it| referred.contains(it)));

        // All that hangs on something is adrift until it is reached from what does not.
        let attachments = present().filter(|&it| roles.anchor(it).is_some()).map(Instance::handle);
        let mut adrift = HashSet::from_iter(attachments.chain(held.iter().copied()));
        let (mut pending, mut waiting) = (Vec::new(), HashMap::<_, Vec<_>>::default());
        for it in present().filter(|it| !held.contains(&it.handle())) {
            let anchors = || roles.anchor(it).into_iter().flat_map(|it| it.instances());
            if anchors().next().is_some() && anchors().all(|it| adrift.contains(&it.handle())) {
                anchors().for_each(|anchor| waiting.entry(anchor.handle()).or_default().push(it));
            } else {
                pending.push(it);
            }
        }
        for it in &pending {
            adrift.remove(&it.handle());
        }
        while let Some(it) = pending.pop() {
            let parts = roles.held(it).filter(|it| held.contains(&it.handle()));
            let attached = waiting.remove(&it.handle()).into_iter().flatten();
            pending.extend(parts.chain(attached).filter(|it| adrift.remove(&it.handle())));
        }
        held.retain(|it| !adrift.contains(it));
        Self { changed, added, removed, held, adrift }
    }
}
