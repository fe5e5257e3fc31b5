namespace Locomode.Learning.Examples.Sensors;

/// <summary>What a channel measures, as far as its name tells.</summary>
internal enum Quantity
{
    Unknown,
    Acceleration,

    /// <summary>A gyroscope's axis, or a joint's velocity.</summary>
    Velocity,
    Magnetic,
    Angle,
    Quaternion,

    /// <summary>A force, a torque or a pressure.</summary>
    Load,
    Emg,
}
