using System.Runtime.CompilerServices;
using MultiFit.IO;

// Release 1.0.0 had these in this assembly, and programs compiled against it look for them here.
[assembly: TypeForwardedTo(typeof(TableRequest))]
[assembly: TypeForwardedTo(typeof(TableFormat))]
[assembly: TypeForwardedTo(typeof(TextOptions))]
