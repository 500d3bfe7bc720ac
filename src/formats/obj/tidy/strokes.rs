//! The `l` and `p` statements. A model survives a bad one.

use super::{NORMALS, POSITIONS, Tidy};
use crate::formats::{limits, obj::strokes::Strokes};

impl Tidy {
    pub(super) fn add_stroke(&mut self, keyword: &str, corners: &str, line: usize) {
        let count = self.counts[POSITIONS] as i64;
        let index = |corner: &str| {
            let given: i64 = corner.split('/').next()?.parse().ok()?;
            u32::try_from(if given < 0 { count + given } else { given - 1 }).ok()
        };
        let indices: Option<Vec<_>> = corners.split_whitespace().map(index).collect();
        let Some(indices) = indices.filter(|it| self.stroke_corners + it.len() <= limits::VERTICES) else {
            return self.note("stroke", line, || BAD.into());
        };
        let highest = indices.iter().max().map_or(0, |it| *it as usize + 1);
        self.highest_in_strokes = self.highest_in_strokes.max((highest, line));
        self.stroke_corners += indices.len();
        let elements = self.strokes.entry(self.current.material).or_default();
        match keyword {
            "l" => elements.lines.extend(indices.windows(2).map(|it| [it[0], it[1]])),
            _ => elements.points.extend(indices),
        }
    }

    /// With no face, line or point, the vertices are a point cloud.
    pub fn take_strokes(&mut self) -> Strokes {
        let (count, mut strokes) = (self.counts[POSITIONS], std::mem::take(&mut self.strokes));
        if self.highest_in_strokes.0 > count {
            self.note("stroke", self.highest_in_strokes.1, || BAD.into());
        }
        strokes.retain(|_, it| {
            it.lines.retain(|ends| ends.iter().all(|end| (*end as usize) < count));
            it.points.retain(|point| (*point as usize) < count);
            it.lines.len() + it.points.len() > 0
        });
        if self.triangles == 0 && strokes.is_empty() && count > 0 {
            strokes.entry(self.current.material).or_default().points = (0..count as u32).collect();
        }
        let has_normals = self.triangles == 0 && self.counts[NORMALS] == count;
        Strokes::new(strokes, &self.lists[POSITIONS], if has_normals { &self.lists[NORMALS] } else { "" })
    }
}

const BAD: &str = "a line or a point that names no vertex is left out";
