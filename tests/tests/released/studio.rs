//! What `homeon_studio` has released.

use std::fmt::Debug;
use std::path::PathBuf;

use homeon_experiment::Generation;
use homeon_input::Override;
use homeon_studio::{
    Champion, Change, Channel, Diagram, Edit, Evolution, Group, History, Parameter, Player, Reach,
    Source, Studio, Timeline, Variable,
};

fields! {
    Evolution { generations: Vec<Generation>, shown: Champion; .. }
    Player { is_playing: bool, speed: f64, stop_at: Option<u64>; .. }
    Source { path: PathBuf, controller: Option<PathBuf>, overrides: Vec<Override>, seed: u64 }
    Studio { timeline: Timeline, player: Player; .. }
}

members! {
    Evolution { latest }
    History { channels, find, steps, series, spans, path }
    Parameter { of }
    Player { SPEEDS, shift, blend, play }
    Studio {
        open, switch_to, source, scene, network, evolution, fault, restarts, frame, reset, reseed,
        show, edit, can_undo, undo, has_unsaved_edits, has_edits_set_aside, fresh_file_name, save
    }
    Timeline {
        world, episode, earlier_poses, history, reach, is_touched, step, seek, push, cue, shove,
        grab, drag_to, release, tether
    }
}

implements! {
    Champion { Copy, Debug, Default, Eq, Send, Sync }
    Change { Copy, Debug, PartialEq, Send, Sync }
    Channel { Copy, Debug, Eq, Send, Sync }
    Edit { Copy, Debug, PartialEq, Send, Sync }
    Evolution { Clone, Debug, Send, Sync }
    History { Clone, Debug, Send, Sync }
    Parameter { Copy, Debug, Eq, Send, Sync }
    Player { Clone, Debug, Default, Send, Sync }
    Reach { Copy, Debug, Default, Eq, Send, Sync }
    Source { Clone, Debug, Default, Send, Sync }
    Studio { Send, Sync }
    Timeline { Send, Sync }
    Variable { Copy, Debug, Eq, Send, Sync }
}

const _: fn(Diagram) -> homeon_neuro::Diagram = |same| same;
const _: fn(Group) -> homeon_neuro::Group = |same| same;

fn match_champion(value: Champion) {
    match value {
        Champion::Best => (),
        Champion::Of(a) => crate::is::<u32>(a),
    }
}

fn match_change(value: Change) {
    match value {
        Change::Flip | Change::Cut => (),
        Change::Add(a) => crate::is::<f64>(a),
    }
}

fn match_channel(value: Channel) {
    match value {
        Channel::Root(a) => crate::is::<usize>(a),
        Channel::Signal(a) => crate::is::<usize>(a),
        Channel::Target(a) => crate::is::<usize>(a),
        Channel::Memory(a) => crate::is::<usize>(a),
        Channel::Neuron(a, b) => crate::is::<(usize, Variable)>((a, b)),
    }
}

fn match_edit(value: Edit) {
    match value {
        Edit::Set(a, b, c) => crate::is::<(usize, Parameter, f64)>((a, b, c)),
        Edit::Silence(a, b) => crate::is::<(usize, bool)>((a, b)),
        Edit::Synapse(a, b, c) => crate::is::<(usize, usize, Change)>((a, b, c)),
    }
}

fn match_parameter(value: Parameter) {
    match value {
        Parameter::Bias | Parameter::Beta | Parameter::Gamma | Parameter::Delta => (),
    }
}

fn match_reach(value: Reach) {
    match value {
        Reach::AllInstances | Reach::OneInstance => (),
    }
}

fn match_variable(value: Variable) {
    match value {
        Variable::Activation | Variable::Output | Variable::Receptor | Variable::Transmitter => (),
    }
}
