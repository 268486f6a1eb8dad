<!--
  An eight-legged robot of 40 kg that spans 2.4 m. It faces along y, its feet are meshes, and in the
  pose that is drawn its legs stick straight out.
-->
<mujoco model="octopod">
  <asset>
    <mesh name="claw" vertex="0 -3 -3  0 3 -3  0 0 3  10 -1 0  10 1 0" scale="0.01 0.01 0.01"/>
  </asset>
  <default>
    <geom type="capsule" size="0.03" density="400" conaffinity="0"/>
    <joint axis="0 1 0" range="-100 100" damping="1"/>
    <position kp="900" kv="40" forcerange="-120 120"/>
  </default>
  <worldbody>
    <body name="body" pos="0 0 0.5">
      <freejoint/>
      <geom type="ellipsoid" size="0.25 0.7 0.1" mass="31"/>
      <body name="right1_coxa" pos="0.2 0.54 0" euler="0 0 35">
        <joint name="right1_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="right1_femur" pos="0.1 0 0">
          <joint name="right1_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="right1_tibia" pos="0.35 0 0">
            <joint name="right1_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="right2_coxa" pos="0.2 0.18 0" euler="0 0 12">
        <joint name="right2_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="right2_femur" pos="0.1 0 0">
          <joint name="right2_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="right2_tibia" pos="0.35 0 0">
            <joint name="right2_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="right3_coxa" pos="0.2 -0.18 0" euler="0 0 -12">
        <joint name="right3_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="right3_femur" pos="0.1 0 0">
          <joint name="right3_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="right3_tibia" pos="0.35 0 0">
            <joint name="right3_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="right4_coxa" pos="0.2 -0.54 0" euler="0 0 -35">
        <joint name="right4_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="right4_femur" pos="0.1 0 0">
          <joint name="right4_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="right4_tibia" pos="0.35 0 0">
            <joint name="right4_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="left1_coxa" pos="-0.2 0.54 0" euler="0 0 145">
        <joint name="left1_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="left1_femur" pos="0.1 0 0">
          <joint name="left1_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="left1_tibia" pos="0.35 0 0">
            <joint name="left1_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="left2_coxa" pos="-0.2 0.18 0" euler="0 0 168">
        <joint name="left2_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="left2_femur" pos="0.1 0 0">
          <joint name="left2_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="left2_tibia" pos="0.35 0 0">
            <joint name="left2_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="left3_coxa" pos="-0.2 -0.18 0" euler="0 0 192">
        <joint name="left3_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="left3_femur" pos="0.1 0 0">
          <joint name="left3_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="left3_tibia" pos="0.35 0 0">
            <joint name="left3_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
      <body name="left4_coxa" pos="-0.2 -0.54 0" euler="0 0 215">
        <joint name="left4_swing" axis="0 0 1" range="-40 40"/>
        <geom fromto="0 0 0  0.1 0 0"/>
        <body name="left4_femur" pos="0.1 0 0">
          <joint name="left4_raise"/>
          <geom fromto="0 0 0  0.35 0 0"/>
          <body name="left4_tibia" pos="0.35 0 0">
            <joint name="left4_bend"/>
            <geom fromto="0 0 0  0.45 0 0"/>
            <geom type="mesh" mesh="claw" pos="0.45 0 0"/>
          </body>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <position joint="right1_swing"/><position joint="right1_raise"/><position joint="right1_bend"/>
    <position joint="right2_swing"/><position joint="right2_raise"/><position joint="right2_bend"/>
    <position joint="right3_swing"/><position joint="right3_raise"/><position joint="right3_bend"/>
    <position joint="right4_swing"/><position joint="right4_raise"/><position joint="right4_bend"/>
    <position joint="left1_swing"/><position joint="left1_raise"/><position joint="left1_bend"/>
    <position joint="left2_swing"/><position joint="left2_raise"/><position joint="left2_bend"/>
    <position joint="left3_swing"/><position joint="left3_raise"/><position joint="left3_bend"/>
    <position joint="left4_swing"/><position joint="left4_raise"/><position joint="left4_bend"/>
  </actuator>
</mujoco>
