"""Small random MJCF models, for check_readings.py."""

import math
from dataclasses import dataclass
from random import Random

CLASSES = ("outer", "inner", "beside")
ACTUATORS = ("position", "position", "velocity", "motor", "general")


def tag(element: str, inside: str = "", /, **attributes: object) -> str:
    """An XML element on a line of its own, without the attributes that are None."""

    def spelled(value: object) -> str:
        if isinstance(value, list):
            return " ".join(map(spelled, value))
        return f"{value:.4g}" if isinstance(value, float) else str(value)

    given = (
        f' {name.rstrip("_")}="{spelled(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    start = element + "".join(given)
    return f"<{start}>\n{inside}</{element}>\n" if inside else f"<{start}/>\n"


@dataclass
class Model:
    """An MJCF file whose robot starts at the body "robot", and an impulse along x to give that."""

    xml: str
    impulse: float


class Generator:
    """Draws one model: a mounted arm, an arm in free fall, or a puck that slides on the floor."""

    def __init__(self, random: Random) -> None:
        """All choices come from `random`."""
        self.random = random
        self.unit = random.choice(["degree", "radian", None])
        self.joints: list[str] = []
        self.bodies = 0

    def chance(self, share: float) -> bool:
        """True in this share of all calls."""
        return self.random.random() < share

    def maybe(self, share: float, *values: object) -> object:
        """One of the values in this share of all calls, and else None."""
        return self.random.choice(values) if self.chance(share) else None

    def some(self, share: float, low: float, high: float) -> object:
        """A number between the bounds in this share of all calls, and else None."""
        return self.maybe(share, self.random.uniform(low, high))

    def vector(self, reach: float, count: int = 3) -> list[float]:
        """Numbers within a reach of zero."""
        return [self.random.uniform(-reach, reach) for _ in range(count)]

    def angle(self, low: float, high: float) -> float:
        """An angle between bounds in radians, in the file's unit."""
        angle = self.random.uniform(low, high)
        return angle if self.unit == "radian" else math.degrees(angle)

    def pose(self, reach: float) -> dict[str, object]:
        """A position, and an orientation in any of its five forms or none."""
        forms: list[dict[str, object]] = [
            {},
            {"quat": self.vector(1, 4)},
            {"euler": [self.angle(-3, 3) for _ in range(3)]},
            {"axisangle": [*self.vector(1), self.angle(-3, 3)]},
            {"xyaxes": self.vector(1, 6)},
            {"zaxis": self.vector(1)},
        ]
        return {"pos": self.vector(reach), **self.random.choice(forms)}

    def framed(self, part: str) -> str:
        """The part, now and then inside frames."""
        while self.chance(0.15):
            part = tag("frame", part, childclass=self.maybe(0.3, *CLASSES), **self.pose(0.05))
        return part

    def joint_values(self, share: float) -> dict[str, object]:
        """What a joint or its class may say, other than angles."""
        return {
            "damping": self.some(share, 0.02, 0.5),
            "armature": self.some(share, 0.01, 0.05),
            "stiffness": self.some(share, 0.5, 5),
            "frictionloss": self.some(share / 2, 0.02, 0.4),
            "actuatorfrcrange": self.maybe(share / 3, [-1, 1], [-3, 3]),
        }

    def actuator(self, share: float, **target: object) -> str:
        """An actuator, or a class's."""
        kind, gain = self.random.choice(ACTUATORS), round(self.random.uniform(2, 12), 2)
        values: dict[str, object] = {
            "gear": self.maybe(share / 2, 2, 0.5, -1.5),
            "forcerange": self.maybe(share / 2, [-0.8, 0.8], [-4, 4]),
            "ctrlrange": self.maybe(share / 2, [-0.2, 0.3], [-1, 1]),
            "ctrllimited": self.maybe(0.08, "false"),
            "forcelimited": self.maybe(0.08, "false"),
        }
        if kind == "position":
            values["kp"] = self.maybe(share, gain)
            values[self.random.choice(["kv", "dampratio"])] = self.some(share, 0.3, 1.2)
            values["inheritrange"] = None if values["ctrlrange"] else self.some(0.25, 0.2, 1)
        elif kind == "velocity":
            values["kv"] = self.some(share, 0.3, 3)
        elif kind == "general" and self.chance(0.7):
            bias = self.random.choice(
                [[0, -gain, -0.5], [0, -2 * gain, -1], [0, 0, -gain], [0] * 3]
            )
            values |= {"gainprm": gain, "biasprm": bias, "biastype": "affine"}
        return tag(kind, **values, **target)

    def defaults(self) -> str:
        """The main class, with two nested ones and one beside those."""

        def contents() -> str:
            geom = tag(
                "geom",
                density=self.some(0.4, 500, 2000),
                friction=self.some(0.3, 0.2, 0.9),
                group=self.maybe(0.1, 1, 2),
            )
            actuators = (self.actuator(0.6) for _ in range(self.random.choice([0, 1, 1])))
            return geom + tag("joint", **self.joint_values(0.25)) + "".join(actuators)

        outer, inner, beside = CLASSES
        nested = tag("default", contents() + tag("default", contents(), class_=inner), class_=outer)
        return tag("default", contents() + nested + tag("default", contents(), class_=beside))

    def geom(self) -> str:
        """A shape that touches the floor, and seldom the robot's other parts."""
        shape = self.random.choice(["sphere", "capsule", "cylinder", "box", "ellipsoid"])
        count = {"sphere": 1, "capsule": 2, "cylinder": 2}.get(shape, 3)
        place = self.pose(0.15)
        if shape != "sphere" and self.chance(0.4):
            place = {"fromto": [*self.vector(0.03), 0.15, *self.vector(0.15, 2)]}
        return tag(
            "geom",
            type=shape,
            size=[self.random.uniform(0.04, 0.08) for _ in range(count)],
            mass=self.some(0.3, 0.3, 2),
            conaffinity=self.maybe(0.95, 0),
            class_=self.maybe(0.2, *CLASSES),
            **place,
        )

    def joint(self) -> str:
        """A hinge or a slide, whose range holds its rest pose."""
        self.joints.append(name := f"j{len(self.joints)}")
        slides = len(self.joints) > 1 and self.chance(0.2)
        draw = self.random.uniform if slides else self.angle
        scale = 0.2 if slides else 1
        return tag(
            "joint",
            name=name,
            type="slide" if slides else None,
            axis=self.vector(1),
            pos=self.maybe(0.5, self.vector(0.05)),
            range=self.maybe(0.7, [draw(-scale, -0.3 * scale), draw(0.3 * scale, scale)]),
            ref=self.maybe(0.3, draw(-0.2 * scale, 0.2 * scale)),
            springref=self.maybe(0.3, draw(-0.5 * scale, 0.5 * scale)),
            class_=self.maybe(0.3, *CLASSES),
            **self.joint_values(0.3),
        )

    def matter(self) -> str:
        """A body's shapes, and now and then an inertia that overrides theirs."""
        parts = [self.geom() for _ in range(self.random.randint(1, 2))]
        if self.chance(0.25):
            moments = [self.random.uniform(0.006, 0.011) for _ in range(3)]
            mass = self.random.uniform(0.5, 2)
            parts.append(tag("inertial", mass=mass, diaginertia=moments, **self.pose(0.1)))
        return "".join(map(self.framed, parts))

    def limbs(self) -> str:
        """The bodies below another, welded or on joints."""
        found = ""
        while self.bodies < 2 and self.chance(0.65):
            self.bodies += 1
            joint = self.framed(self.joint()) if self.chance(0.8) else ""
            inside = joint + self.matter() + self.limbs()
            choice = self.maybe(0.3, *CLASSES)
            found += self.framed(tag("body", inside, childclass=choice, **self.pose(0.2)))
        return found

    def arm(self, is_free: bool, height: float) -> str:
        """A tree of up to three bodies."""
        joints = tag("freejoint") if is_free else self.framed(self.joint())
        if not is_free and self.chance(0.15):
            joints += self.joint()
        return tag(
            "body",
            joints + self.matter() + self.limbs(),
            name="robot",
            childclass=self.maybe(0.4, *CLASSES),
            gravcomp=self.maybe(0.05, 1),
            **(self.pose(0) | {"pos": [0, 0, height]}),
        )

    def surface(self) -> dict[str, object]:
        """What decides whether two geoms touch, and with what friction."""
        return {
            "friction": self.some(0.7, 0.15, 1.2),
            "priority": self.maybe(0.3, -1, 1),
            "condim": self.maybe(0.15, 1),
            "contype": self.maybe(0.3, 0, 2, 3),
            "conaffinity": self.maybe(0.3, 0, 2, 3),
        }

    def floor(self, height: float) -> str:
        """A level plane: in the world, in a frame or in a body."""
        holder = self.random.choice(["", "frame", "body"])
        lift = 0.3 if holder else 0
        place = [0, 0, height - lift]
        plane = tag("geom", name="floor", type="plane", size=[9, 9, 1], pos=place, **self.surface())
        return tag(holder, plane, name="ground", pos=[1, 0, lift]) if holder else plane

    def puck(self, height: float) -> str:
        """A flat box that lies on the floor."""
        box = tag("geom", name="sole", type="box", size=[0.3, 0.3, 0.02], **self.surface())
        return tag("body", tag("freejoint") + box, name="robot", pos=[0, 0, height + 0.02])

    def contact_rules(self, floor: str) -> str:
        """A pair, an exclusion, both or neither, between a puck and its floor."""
        friction = self.maybe(0.8, [self.random.uniform(0.2, 1)] * 2)
        pair = tag("pair", geom1="sole", geom2="floor", friction=friction)
        owner = "ground" if floor.startswith("<body") and self.chance(0.5) else "world"
        exclude = tag("exclude", body1=owner, body2="robot")
        return tag("contact", pair * self.chance(0.3) + exclude * self.chance(0.25))

    def settings(self) -> str:
        """The compiler's and the simulator's options."""
        compiler = tag(
            "compiler",
            angle=self.unit,
            eulerseq=self.maybe(0.4, "zyx", "XYZ", "zXz"),
            settotalmass=self.some(0.15, 3, 8),
            inertiafromgeom=self.maybe(0.15, "true"),
            boundmass=self.some(0.1, 0.5, 1),
            boundinertia=self.some(0.1, 0.002, 0.01),
            inertiagrouprange=self.maybe(0.1, [0, 1]),
        )
        mixing = self.maybe(0.2, "min", "geometric")
        return compiler + tag("option", fricmix=mixing, gravity=self.maybe(0.03, [0, 0, -4]))

    def model(self) -> Model:
        """The whole file."""
        kind = self.random.choice(["mounted", "mounted", "falling", "puck"])
        level = self.random.choice([0, 0, -0.5, 0.2])
        floor, rules = self.floor(level), ""
        if kind == "puck":
            robot, rules = self.puck(level), self.contact_rules(floor)
        elif kind == "mounted" and self.chance(0.4):
            robot, floor = self.arm(False, self.random.choice([0, 0.1, 2])), ""
        else:
            robot = self.arm(kind == "falling", 4)
        parts = [floor, robot]
        if self.joints and self.chance(0.15):
            ball = tag("freejoint") + tag("geom", size=0.08)
            parts.append(tag("body", ball, pos=[5, 5, 4]))
        self.random.shuffle(parts)
        actuators = "".join(
            self.actuator(0.5, joint=joint, class_=self.maybe(0.6, *CLASSES))
            for joint in self.joints
            if self.chance(0.75)
        )
        world = tag("worldbody", "".join(parts))
        inside = self.settings() + self.defaults() + world + rules + tag("actuator", actuators)
        return Model(tag("mujoco", inside), self.random.uniform(1, 2) * (kind == "puck"))
