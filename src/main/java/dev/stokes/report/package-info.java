/** Results as pages to read and share. */
package dev.stokes.report;
