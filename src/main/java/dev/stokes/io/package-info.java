/** Forms, tensors and meshes in files, at any URI that Spark can read. */
package dev.stokes.io;
