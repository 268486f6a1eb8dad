<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:property name="radius" value="0.1"/>
  <xacro:macro name="wheel"><wheel radius="${radius}"/></xacro:macro>
</robot>
