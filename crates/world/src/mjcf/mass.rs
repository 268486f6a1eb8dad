//! A body's mass, as given or from its geoms.

use homeon_input::Error;
use mjcf_rs::body::{Body, Geom, InertiaSpec, Inertial};
use mjcf_rs::compiler::InertiaFromGeom;
use nalgebra::{Matrix3, Vector3};

use super::compiler::Compiler;
use super::parser::isometry;
use crate::xml::Element;
use crate::{Inertia, Solid};

/// MuJoCo's default, in kg/m³.
const DENSITY: f64 = 1000.0;

/// The mass properties in the body's frame.
pub(super) fn of_body(
    element: &Element,
    body: &Body,
    solids: &[(&Element, &Geom, Solid)],
    compiler: &Compiler,
) -> Result<Inertia, Error> {
    if let Some(second) = element.all("inertial").nth(1) {
        return Err(second.error("the body has two <inertial> elements", "keep one of them"));
    }
    let given = element.all("inertial").next().zip(body.inertial.as_ref());
    let given =
        given.map(|(element, inertial)| explicit(element, inertial, compiler)).transpose()?;
    let weighed = solids.iter().filter(|(element, ..)| compiler.weighs(element));
    let from_geoms = weighed.fold(Inertia::default(), |sum, (_, geom, solid)| {
        let mass = geom.mass.unwrap_or(geom.density.unwrap_or(DENSITY) * solid.shape.volume());
        sum.joined(&solid.shape.inertia(mass).moved(&solid.pose))
    });
    let inertia = match compiler.from_geoms {
        InertiaFromGeom::True if from_geoms.mass > 0.0 => from_geoms,
        InertiaFromGeom::Auto => given.unwrap_or(from_geoms),
        _ => given.unwrap_or_default(),
    };
    let [least_mass, least_moment] = compiler.bounds;
    let bounded = inertia.with_moments(|moments| moments.map(|moment| moment.max(least_moment)));
    let inertia = if least_moment > 0.0 { bounded } else { inertia };
    Ok(Inertia { mass: inertia.mass.max(least_mass), ..inertia })
}

fn explicit(element: &Element, inertial: &Inertial, compiler: &Compiler) -> Result<Inertia, Error> {
    if element.text("mass").is_none() {
        return Err(element.error("the mass is missing", "add mass=\"KG\", or remove <inertial>"));
    }
    let (name, mut tensor) = match inertial.inertia {
        InertiaSpec::Diagonal(moments) => ("diaginertia", Matrix3::from_diagonal(&moments.into())),
        InertiaSpec::Full(_) if element.text("diaginertia").is_some() => {
            return Err(element.error_in(
                "fullinertia",
                "the inertia is given twice",
                "keep `diaginertia` or `fullinertia`",
            ));
        }
        InertiaSpec::Full([xx, yy, zz, xy, xz, yz]) => {
            ("fullinertia", Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz))
        }
    };
    let moments = tensor.symmetric_eigenvalues();
    // A flat plate sits on the bound, so rounding must not push it over.
    let is_lopsided = 2.0 * moments.max() > moments.sum() * (1.0 + 1e-9);
    if is_lopsided && compiler.balances && moments.min() >= 0.0 {
        tensor = Matrix3::identity() * moments.mean();
    } else if is_lopsided || moments.min() < 0.0 {
        let help = "make each principal moment positive and no larger than the other two together";
        return Err(element.error_in(name, "no body can have this inertia", help));
    }
    Ok(Inertia { mass: inertial.mass, centre: Vector3::zeros(), tensor }
        .moved(&isometry(&inertial.pose)))
}

/// Checks that the link which starts at this body resists every motion.
pub(super) fn check_moving(element: &Element, name: &str, inertia: &Inertia) -> Result<(), Error> {
    let lacking = if inertia.mass < Inertia::LEAST {
        "mass"
    } else if inertia.tensor.symmetric_eigenvalues().min() < Inertia::LEAST {
        "inertia"
    } else {
        return Ok(());
    };
    let help =
        "give it a <geom> with mass, or an <inertial> with positive `mass` and `diaginertia`";
    let culprit = element.all("inertial").next().unwrap_or(element);
    Err(culprit.error(format!("the body {name:?} moves but has no {lacking}"), help))
}
