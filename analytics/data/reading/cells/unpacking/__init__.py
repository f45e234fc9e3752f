"""Unpacking workbooks and data files, in a process of their own.

Their parsers allocate whatever a file declares, and the native ones abort when they cannot. A
damaged file must not take the server down with it, nor leave it holding their memory. This
package imports nothing else from the project, so that it starts in a few hundredths of a second.
"""
