using System.Runtime.CompilerServices;
using ChangeDetection.Pipeline;

// Programs built against the first release look for these in this assembly.
[assembly: TypeForwardedTo(typeof(AbnormalEvent))]
[assembly: TypeForwardedTo(typeof(Box))]
[assembly: TypeForwardedTo(typeof(ClipResult))]
