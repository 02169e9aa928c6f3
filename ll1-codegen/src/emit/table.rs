//! The table back end's values: one stack for each type, and a function for each step.

use std::collections::BTreeSet;

use super::code::{join, put};
use super::entries::Signature;
use super::{Context, steps};
use crate::lower::{Step, TyId};
use crate::plan::{Access, Purpose, StackStep, Work};

/// Runs the table from `entry`, and gives the value that is left.
pub(super) fn call(result: Option<TyId>, args: &str) -> String {
    let value = result.map_or("()".to_owned(), |ty| format!("take(&mut stacks.s{}, 0)", ty.0));
    format!("{{ let mut stacks = Stacks::new(); run({args}, &mut stacks, entry)?; Ok({value}) }}")
}

pub(super) fn write(context: Context<'_>, steps: &[StackStep], out: &mut String) {
    let Signature { generics, params, args } = Signature::new(context, Purpose::Values);
    let pushed = steps.iter().filter_map(|step| match step.work {
        Work::Step(_, ty) => ty,
        Work::Token(_, ty) => Some(ty),
        _ => None,
    });
    let types: BTreeSet<TyId> = pushed.collect();
    let fields =
        join(types.iter().map(|&ty| format!("s{}: Vec<{}>,", ty.0, context.names.types[ty])), " ");
    let empty = join(types.iter().map(|ty| format!("s{}: Vec::new(),", ty.0)), " ");
    let arms = (0..steps.len()).map(|number| format!("{number} => step_{number}({args}, stacks),"));
    put!(
        out,
        "/// The values that are waiting for an action, by type.
        struct Stacks<'input> {{ {fields} input: PhantomData<&'input ()> }}
        impl Stacks<'_> {{ fn new() -> Self {{ Self {{ {empty} input: PhantomData }} }} }}
        fn run{generics}({params}, stacks: &mut Stacks<'input>, entry: Entry) -> Parsed<()> {{
            drive(&PROGRAM, entry.address, p, |p, step| match step {{ {} _ => Err(Fail) }})
        }}",
        join(arms, "\n")
    );
    for (number, step) in steps.iter().enumerate() {
        let body = body(context, step);
        put!(
            out,
            "#[inline] fn step_{number}{generics}({params}, stacks: &mut Stacks<'input>) -> Parsed<()> {{ {body} Ok(()) }}"
        );
    }
}

fn body(context: Context<'_>, StackStep { inputs, work }: &StackStep) -> String {
    let push =
        |ty: TyId, value: &str| format!("let value = {value}; stacks.s{}.push(value);", ty.0);
    if let (Work::Step(Step::Push, Some(_)), [list @ Access { depth: 0, .. }, item]) =
        (work, &inputs[..])
    {
        let (list, item) = (list.ty.0, fetch(item));
        return format!("let item = {item}; push(stacks.s{list}.last_mut().ok_or(Fail)?, item);");
    }
    let args: Vec<String> = (0..inputs.len()).map(|number| format!("v{number}")).collect();
    let fetches =
        args.iter().zip(inputs).map(|(name, input)| format!("let mut {name} = {};", fetch(input)));
    let work = match *work {
        Work::Token(terminal, ty) => push(ty, &steps::token(context, terminal)),
        Work::Step(step, result) => {
            match (steps::step(context, Purpose::Values, step, &args), result) {
                (code, Some(ty)) if step == Step::Push => format!("{code}; {}", push(ty, &args[0])),
                (code, Some(ty)) => push(ty, &code),
                (code, None) => code + ";",
            }
        }
        Work::Arrange => {
            join(args.iter().zip(inputs).map(|(name, input)| push(input.ty, name)), " ")
        }
        Work::Drop => String::new(),
    };
    join(fetches, " ") + &work
}

fn fetch(&Access { ty: TyId(ty), depth, keeps }: &Access) -> String {
    match keeps {
        true => format!("stacks.s{ty}[stacks.s{ty}.len() - {}]", depth + 1),
        false => format!("take(&mut stacks.s{ty}, {depth})"),
    }
}
