// A periodic channel with a hole of radius 0.25. Some curves, and the surface, are in two groups.
// holed-*.msh and holed.mesh come from `gmsh holed.geo -2 -order 2`, with -format, -bin, -part or Mesh.RecombineAll.
Point(1) = {0, 0, 0, 0.5}; Point(2) = {2, 0, 0, 0.5}; Point(3) = {2, 1, 0, 0.5}; Point(4) = {0, 1, 0, 0.5};
Point(5) = {1, 0.5, 0, 0.2}; Point(6) = {1.25, 0.5, 0, 0.2}; Point(7) = {0.75, 0.5, 0, 0.2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 6};
Curve Loop(1) = {1, 2, -3, -4}; Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2};
Periodic Curve{2} = {4} Translate{2, 0, 0};
Physical Curve("left", 1) = {4};
Physical Curve("right", 2) = {2};
Physical Curve("walls", 3) = {1, 3};
Physical Curve("hole", 4) = {5, 6};
Physical Curve("solid", 5) = {1, 3, 5, 6};
Physical Surface("fluid", 1) = {1};
Physical Surface("all", 2) = {1};
