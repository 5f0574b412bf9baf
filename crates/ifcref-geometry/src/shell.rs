//! How the faces of a shell share their edges and vertices.

use foldhash::HashMap;
use glam::DVec3;

/// A position in a [`Shell`]. Points with equal coordinates are one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vertex(u32);

/// Faces, each bounded by loops of vertices.
#[derive(Default)]
pub struct Shell {
    vertices: HashMap<(u64, u64, u64), Vertex>,
    points: Vec<DVec3>,
    /// Each use of an edge, as its lower vertex, its higher one, and whether it is run backwards.
    uses: Vec<u64>,
    /// A union-find forest over the vertices.
    parents: Vec<u32>,
    /// A vertex of the face that is being added.
    face: Option<Vertex>,
}

/// What is wrong with an edge of a shell that should be closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeUse {
    /// It begins where it ends.
    Degenerate,
    /// Only one face has it.
    Open,
    /// So many faces have it, which is more than two.
    Shared(usize),
    /// Both of its faces run along it in the same direction.
    SameDirection,
}

/// An edge that is not used once in each direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EdgeFault {
    /// Where it begins and ends.
    pub ends: [DVec3; 2],
    /// How it is used instead.
    pub usage: EdgeUse,
}

impl Shell {
    /// Empties it, and keeps its memory for the next shell.
    pub fn clear(&mut self) {
        // Clearing a map takes as long as its capacity, which one large shell must not make the small ones pay.
        let used = self.points.len();
        self.vertices.clear();
        self.vertices.shrink_to(4 * used.max(64));
        self.points.clear();
        self.uses.clear();
        self.parents.clear();
        self.face = None;
    }

    /// The vertex at a point, which is added if it is new. Every vertex must become a part of a loop.
    #[inline]
    pub fn vertex(&mut self, point: DVec3) -> Vertex {
        // Adding zero makes -0 and 0 the same.
        let key = (point + 0.).to_array().map(f64::to_bits).into();
        *self.vertices.entry(key).or_insert_with(|| {
            let number = self.points.len() as u32;
            self.points.push(point);
            self.parents.push(number);
            Vertex(number)
        })
    }

    /// Like [`vertex`](Self::vertex), and quicker if the point is still the one that it `was`, perhaps in an earlier shell.
    #[inline]
    pub fn vertex_again(&mut self, point: DVec3, was: Option<Vertex>) -> Vertex {
        was.filter(|it| self.points.get(it.0 as usize) == Some(&point))
            .unwrap_or_else(|| self.vertex(point))
    }

    /// Makes the loops that follow the bounds of a new face.
    #[inline]
    pub fn begin_face(&mut self) {
        self.face = None;
    }

    /// Adds a bound to the current face. Its last vertex is joined to its first.
    #[inline]
    pub fn add_loop(&mut self, vertices: &[Vertex]) {
        let Some(&(mut from)) = vertices.last() else { return };
        let face = *self.face.get_or_insert(from);
        let root = self.root(face.0);
        for &to in vertices {
            let (low, high) = (from.0.min(to.0), from.0.max(to.0));
            self.uses.push(u64::from(low) << 33 | u64::from(high) << 1 | u64::from(from.0 > to.0));
            let other = self.root(to.0);
            self.parents[other as usize] = root;
            from = to;
        }
    }

    #[inline]
    fn root(&mut self, mut vertex: u32) -> u32 {
        while self.parents[vertex as usize] != vertex {
            let grandparent = self.parents[self.parents[vertex as usize] as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    /// One point of each piece, where pieces share no vertex.
    pub fn pieces(&self) -> impl Iterator<Item = DVec3> {
        let roots = (0..).zip(&self.parents).filter(|&(vertex, &parent)| vertex == parent);
        roots.map(|(vertex, _)| self.points[vertex as usize])
    }

    /// The edges that keep it from being closed and consistently oriented.
    pub fn edge_faults(&mut self) -> impl Iterator<Item = EdgeFault> {
        self.uses.sort_unstable();
        self.uses.chunk_by(|one, next| one >> 1 == next >> 1).filter_map(|uses| {
            let (low, high) = ((uses[0] >> 33) as u32, (uses[0] >> 1) as u32);
            let usage = match uses {
                _ if low == high => EdgeUse::Degenerate,
                [_] => EdgeUse::Open,
                [one, other] if one == other => EdgeUse::SameDirection,
                [_, _] => return None,
                many => EdgeUse::Shared(many.len()),
            };
            Some(EdgeFault { ends: [low, high].map(|vertex| self.points[vertex as usize]), usage })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORNERS: [DVec3; 8] = [
        DVec3::ZERO,
        DVec3::X,
        DVec3::Y,
        DVec3::Z,
        DVec3::ONE,
        DVec3::NEG_X,
        DVec3::NEG_Y,
        DVec3::splat(-0.),
    ];
    const TETRAHEDRON: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [7, 3, 2]];

    fn shell(faces: &[[usize; 3]]) -> Shell {
        let mut shell = Shell::default();
        for face in faces {
            let vertices = face.map(|corner| shell.vertex(CORNERS[corner]));
            shell.begin_face();
            shell.add_loop(&vertices);
        }
        shell
    }

    fn usages(faces: &[[usize; 3]]) -> Vec<EdgeUse> {
        shell(faces).edge_faults().map(|fault| fault.usage).collect()
    }

    #[test]
    fn each_edge_of_a_closed_shell_is_used_once_in_each_direction() {
        let [first, second, third, fourth] = TETRAHEDRON;
        assert_eq!(usages(&TETRAHEDRON), []);
        assert_eq!(usages(&[second, third, fourth]), [EdgeUse::Open; 3]);
        assert_eq!(usages(&[[0, 1, 2], second, third, fourth]), [EdgeUse::SameDirection; 3]);
        assert_eq!(usages(&[first, first, second, third, fourth]), [EdgeUse::Shared(3); 3]);
        assert_eq!(usages(&[[0, 0, 1]]), [EdgeUse::Degenerate]);
    }

    #[test]
    fn faces_are_joined_by_a_vertex_and_loops_by_their_face() {
        assert_eq!(shell(&[[0, 1, 2], [3, 4, 5]]).pieces().count(), 2);
        assert_eq!(shell(&[[0, 1, 2], [3, 4, 5], [5, 6, 1]]).pieces().count(), 1);
        let mut with_hole = shell(&[[0, 1, 2]]);
        let hole = [3, 4, 5].map(|corner| with_hole.vertex(CORNERS[corner]));
        with_hole.add_loop(&hole);
        assert_eq!(with_hole.pieces().count(), 1);
    }
}
