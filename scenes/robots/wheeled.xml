<!-- A round robot 55 mm across, with two driven wheels and a frictionless skid at each end. -->
<mujoco model="wheeled">
  <default>
    <geom contype="1" conaffinity="0"/>
    <default class="wheel">
      <joint axis="0 1 0"/>
      <geom type="sphere" size="0.0065" friction="1" rgba="0.15 0.15 0.17 1"/>
    </default>
    <default class="skid">
      <geom type="sphere" size="0.003" condim="1" priority="1" rgba="0.8 0.8 0.8 1"/>
    </default>
    <velocity kv="0.001" forcerange="-0.002 0.002" ctrlrange="-35 35"/>
  </default>

  <worldbody>
    <geom name="floor" type="plane" size="0 0 1" contype="0" conaffinity="1"/>
    <body name="chassis" pos="0 0 0.016">
      <freejoint/>
      <!-- The weight is low and just behind the axle, so that the wheels carry most of it. -->
      <inertial pos="-0.003 0 -0.008" mass="0.07" diaginertia="1.5e-5 1.5e-5 2.6e-5"/>
      <geom type="cylinder" size="0.0275 0.008" friction="0.3"/>
      <geom class="skid" pos="-0.022 0 -0.013"/>
      <geom class="skid" pos="0.022 0 -0.0127"/>

      <!-- On the rim, 0.55 rad apart, looking outwards. -->
      <site name="far_left_ray" pos="0.01247 0.02451 0" zaxis="0.45360 0.89121 0"/>
      <site name="left_ray" pos="0.02344 0.01437 0" zaxis="0.85252 0.52269 0"/>
      <site name="centre_ray" pos="0.02750 0.00000 0" zaxis="1.00000 0.00000 0"/>
      <site name="right_ray" pos="0.02344 -0.01437 0" zaxis="0.85252 -0.52269 0"/>
      <site name="far_right_ray" pos="0.01247 -0.02451 0" zaxis="0.45360 -0.89121 0"/>

      <!-- For light sensors, looking to either side. -->
      <site name="left_eye" pos="0 0.0275 0" zaxis="0 1 0"/>
      <site name="right_eye" pos="0 -0.0275 0" zaxis="0 -1 0"/>

      <!-- Each wheel's inertia includes its geared motor's. -->
      <body name="left_wheel" pos="0 0.025 -0.0095" childclass="wheel">
        <joint name="left_wheel"/>
        <inertial pos="0 0 0" mass="0.005" diaginertia="1e-6 1e-6 1e-6"/>
        <geom/>
      </body>
      <body name="right_wheel" pos="0 -0.025 -0.0095" childclass="wheel">
        <joint name="right_wheel"/>
        <inertial pos="0 0 0" mass="0.005" diaginertia="1e-6 1e-6 1e-6"/>
        <geom/>
      </body>
    </body>
  </worldbody>

  <actuator>
    <velocity joint="left_wheel"/>
    <velocity joint="right_wheel"/>
  </actuator>
</mujoco>
