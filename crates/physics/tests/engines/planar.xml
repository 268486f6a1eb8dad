<!-- A planar robot on two sprung legs with torque motors. -->
<mujoco>
  <default>
    <geom type="capsule" size="0.03" contype="1" conaffinity="0" solref="0.005 1"/>
    <joint axis="0 1 0"/>
    <default class="leg"><joint stiffness="60" damping="3" armature="0.05" range="-60 60"/></default>
  </default>
  <worldbody>
    <geom type="plane" size="0 0 1" contype="0" conaffinity="1"/>
    <body name="trunk" pos="0 0 0.4">
      <joint name="x" type="slide" axis="1 0 0"/>
      <joint name="z" type="slide" axis="0 0 1"/>
      <joint name="pitch"/>
      <geom fromto="-0.3 0 0 0.3 0 0" mass="4"/>
      <body name="front" pos="0.3 0 0" childclass="leg">
        <joint name="front"/>
        <geom fromto="0 0 0 0.1 0 -0.3" mass="0.3"/>
      </body>
      <body name="hind" pos="-0.3 0 0" childclass="leg">
        <joint name="hind"/>
        <geom fromto="0 0 0 -0.1 0 -0.3" mass="0.3"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="front" gear="20" ctrlrange="-1 1"/>
    <motor joint="hind" gear="20" ctrlrange="-1 1"/>
  </actuator>
</mujoco>
