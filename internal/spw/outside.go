package spw

// Outside is the cause of a packet that software outside the emulator sent. The
// scenario does not say where it should go, so nobody is blamed for its fate.
// Its number leaves room for the causes of the model itself.
const Outside Cause = 0x80
