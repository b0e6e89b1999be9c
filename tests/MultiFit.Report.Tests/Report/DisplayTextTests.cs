using System.Xml;
using CsCheck;
using MultiFit.Report.Text;

namespace MultiFit.Report.Tests;

public class DisplayTextTests
{
    [Theory]
    [InlineData("CD4 <5 µg> 測", "CD4 <5 µg> 測")]
    [InlineData("a\nb\u001b[31m", @"a\nb\u001B[31m")]
    [InlineData("a\u202Eb", @"a\u202Eb")]
    [InlineData("abcdefghijklmnopqrstuvwxyz", "abcdefghijklmn…tuvwxyz")]
    public void Text_is_kept_but_for_what_cannot_be_seen_or_is_too_long(string text, string shown) =>
        Assert.Equal(shown, DisplayText.Of(text, 21));

    [Fact]
    public void Any_text_becomes_valid_in_xml() => Seeded.Check(
        Gen.String[Gen.OneOf(Gen.Char[(char)0, (char)200], Gen.Char['\uD7F0', '\uFFFF'], Gen.Char['\uD800', '\uDFFF']), 0, 40],
        2000,
        text => XmlConvert.VerifyXmlChars(DisplayText.Of(text, 21)));
}
