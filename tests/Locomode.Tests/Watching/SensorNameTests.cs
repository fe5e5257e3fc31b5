using Locomode.Learning.Examples.Sensors;

namespace Locomode.Tests.Watching;

public class SensorNameTests
{
    [Theory]
    [InlineData("Right_Shank_Gy", "right shank", "Velocity", 1)]
    [InlineData("acc_rs_x", "rs", "Acceleration", 0)]
    [InlineData("imu2.AccZ (m/s^2)", "imu 2", "Acceleration", 2)]
    [InlineData("ax_g", "", "Acceleration", 0)]
    [InlineData("thigh angular velocity z", "thigh", "Velocity", 2)]
    [InlineData("hip_vel_l", "hip l", "Velocity", -1)]
    [InlineData("hip_l", "hip l", "Angle", -1)]
    [InlineData("force_x", "x", "Load", -1)]
    [InlineData("emg_rf", "rf", "Emg", -1)]
    [InlineData("left_3", "left 3", "Unknown", -1)]
    public void A_name_tells_the_place_the_quantity_and_the_axis(string name, string place, string quantity, int axis)
    {
        Assert.Equal(new ChannelName(place, Enum.Parse<Quantity>(quantity), axis), ChannelName.Parse(name));
    }

    [Theory]
    [InlineData("ax ay az gx gy gz", new[] { 0, 1, 2 })]
    [InlineData("ax az gy", new[] { 1 })]
    [InlineData("ax ay az gy", new[] { 1 })]
    [InlineData("gy", new int[0])]
    [InlineData("knee knee_vel", new int[0])]
    public void A_sensor_turns_only_about_axes_that_need_no_channel_it_lacks(string channels, int[] axes)
    {
        Assert.Equal(axes, Assert.Single(Sensor.Find(channels.Split(' '))).TurningAxes);
    }
}
