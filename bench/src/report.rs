//! Prints a job's figures, and its ratios beside their targets.

use crate::inputs::Input;
use crate::{Job, Target};

const LABEL_WIDTH: usize = 36;

/// Which way a figure improves.
#[derive(Clone, Copy)]
pub enum Better {
    /// As throughput does.
    Higher,
    /// As memory use does.
    Lower,
}

/// One figure for each contestant and input.
pub struct Table<'a> {
    /// The job that was measured.
    pub job: &'a Job,
    /// The columns.
    pub inputs: &'a [&'a Input],
    /// What the figures count.
    pub unit: &'a str,
    /// Which way they improve.
    pub better: Better,
    /// A row for each contestant, in the job's order.
    pub rows: Vec<Vec<f64>>,
}

impl Table<'_> {
    /// Prints the figures, then each of `targets` whose two contestants were measured.
    pub fn print(&self, targets: &[Target]) {
        let heading = format!("{} ({})", self.job.name, self.unit);
        let names = self.inputs.iter().map(|input| input.name.clone());
        println!("{}", self.line(&heading, names));
        for (contestant, row) in self.job.contestants.iter().zip(&self.rows) {
            let cells = row.iter().map(|figure| format!("{figure:.0}"));
            println!("{}", self.line(&format!("  {}", contestant.name), cells));
        }
        for target in targets {
            if let Some(ratios) = self.ratios(target) {
                self.print_target(target, &ratios);
            }
        }
        println!();
    }

    fn print_target(&self, target: &Target, ratios: &[f64]) {
        let (over, under) = self.fraction(target);
        let cells = ratios.iter().map(|ratio| format!("{ratio:.2}x"));
        let mean = geometric_mean(ratios);
        let met = mean >= target.mean && ratios.iter().all(|&ratio| ratio >= target.each);
        println!(
            "{}   mean {mean:.2}x   target: each {}x, mean {}x   {}",
            self.line(&format!("  {over} / {under}"), cells),
            target.each,
            target.mean,
            if met { "met" } else { "MISSED" },
        );
    }

    /// The numerator and denominator that make a larger ratio the better one for us.
    fn fraction(&self, target: &Target) -> (&'static str, &'static str) {
        match self.better {
            Better::Higher => (target.ours, target.rival),
            Better::Lower => (target.rival, target.ours),
        }
    }

    fn ratios(&self, target: &Target) -> Option<Vec<f64>> {
        let row = |name| {
            let index = self.job.contestants.iter().position(|c| c.name == name)?;
            self.rows.get(index)
        };
        let (over, under) = self.fraction(target);
        let pairs = row(over)?.iter().zip(row(under)?);
        Some(pairs.map(|(over, under)| over / under).collect())
    }

    fn line(&self, label: &str, cells: impl Iterator<Item = String>) -> String {
        let mut line = format!("{label:LABEL_WIDTH$}");
        for (input, cell) in self.inputs.iter().zip(cells) {
            let width = input.name.chars().count().max(7) + 2;
            line += &format!("{cell:>width$}");
        }
        line
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
