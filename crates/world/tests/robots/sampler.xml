<!-- One of everything that is read: each shape, each form of orientation, welds and classes. -->
<mujoco model="sampler">
  <compiler eulerseq="zYx"/>
  <default>
    <geom conaffinity="0" density="700" friction="0.3" size="0.03 0.05 0.07"/>
    <position kp="10" kv="1" forcerange="-3 3"/>
    <default class="limb">
      <geom type="capsule" pos="0.01 0.02 0" rgba="1 0.5 0 1"/>
      <joint range="-30 60" damping="0.2"/>
      <default class="grip">
        <geom friction="0.1" priority="1" euler="10 0 0"/>
      </default>
    </default>
  </default>
  <worldbody>
    <geom type="plane" conaffinity="1" friction="0.7"/>
    <body name="trunk" pos="0.1 0.2 0.9" euler="10 20 30">
      <freejoint/>
      <geom type="box" size="0.2" quat="1 2 3 4"/>
      <geom pos="0.2 0 0" mass="0.4" contype="0"/>
      <body name="welded" pos="0 0.1 0.1" zaxis="0 0 -1">
        <geom type="cylinder" pos="0.05 0.02 0" axisangle="1 1 0 40" friction="0.9"/>
        <site name="eye" pos="0.1 0.03 0" xyaxes="0 1 0 -1 0.2 1"/>
        <body name="upper" pos="0.1 0 0" zaxis="1 2 3" childclass="limb">
          <joint name="shoulder" pos="0 0.03 0.01" axis="1 1 0" ref="20"/>
          <geom size="0.02" euler="0 50 0"/>
          <geom class="grip" quat="1 0 1 0"/>
          <geom class="main" type="box" fromto="0 0 0 0.1 0.2 -0.1"/>
          <body name="lower" pos="0 0 0.2" axisangle="0 1 1 -70">
            <joint name="elbow" limited="false"/>
            <inertial pos="0.01 0.02 0.03" mass="0.5" fullinertia="0.004 0.005 0.006 0.001 -0.0005 0.0002"/>
            <site name="hand" fromto="0 0 0 0.1 0.1 0" type="capsule" size="0.01"/>
            <body pos="0.1 0 0">
              <inertial pos="0 0 0.02" euler="40 0 10" mass="0.2" diaginertia="0.001 0.002 0.0025"/>
            </body>
          </body>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <velocity joint="elbow" kv="0.5"/>
    <position joint="shoulder" gear="-2" ctrlrange="-1 0.5"/>
  </actuator>
</mujoco>
