<package><name>kit_description</name></package>
