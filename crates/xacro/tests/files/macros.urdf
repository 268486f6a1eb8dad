<?xml version="1.0"?>
<robot name="macros">
  <link name="base">
    <inertial>
      <mass value="1.0"/>
      <inertia ixx="1" iyy="1" izz="1"/>
    </inertial>
  </link>
  <gazebo>
    <part name="arm" a="1.0 0.1 0 0 1 2.0" is_arm="yes">
      <origin z="1.0"/>
      <one/>
      <two>1.0</two>
    </part>
    <after a="arm 2.0"/>
    <ring2 size="2.0"/>
    <ring1 size="1.0"/>
    <item a="1"/>
    <item a="b"/>
    <dark/>
    <commands a="3 a b 4"/>
  </gazebo>
</robot>
