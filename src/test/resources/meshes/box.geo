// The source of the box-* files, which Gmsh 4.8 wrote:
//   gmsh -3 box.geo -format msh22 -o box-2.2.msh      gmsh -2 box.geo -o box-text.stl
//   gmsh -3 box.geo -format msh41 -o box-4.1.msh      gmsh -2 box.geo -bin -o box-binary.stl
// The volume is in two groups, so that version 2.2 holds each tetrahedron twice.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 2, 3};
MeshSize{:} = 2;
Physical Volume("solid") = {1};
Physical Volume("steel") = {1};
Physical Surface("skin") = {1:6};
