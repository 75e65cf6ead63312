// ball.msh comes from `gmsh ball.geo -3 -order 2 -bin`.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Mesh.MeshSizeMin = 0.7; Mesh.MeshSizeMax = 0.7;
Physical Surface("sphere", 1) = {1};
Physical Volume("fluid", 1) = {1};
