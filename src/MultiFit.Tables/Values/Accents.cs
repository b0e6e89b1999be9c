using System.Text;

namespace MultiFit.Tables.Values;

/// <summary>
/// Joins Latin, Greek and Cyrillic letters with accents that follow them as separate characters, so that text which looks the
/// same is the same. <see cref="string.Normalize()"/> does nothing under invariant globalization.
/// </summary>
internal static class Accents
{
    private const char FirstMark = '\u0300';
    private const char LastMark = '\u0328';

    public static string Compose(string text)
    {
        if (Ascii.IsValid(text))
            return text;
        var composed = new StringBuilder(text.Length);
        foreach (char next in text)
        {
            string pairs = composed.Length == 0 ? "" : PairsOf(next);
            int at = 0;
            while (at < pairs.Length && pairs[at] != composed[^1])
                at += 2;
            if (at < pairs.Length)
                composed[^1] = pairs[at + 1];
            else
                composed.Append(next);
        }

        return composed.ToString();
    }

    public static string Decompose(string text)
    {
        if (Ascii.IsValid(text))
            return text;
        var parted = new StringBuilder();
        foreach (char letter in text)
            AppendParted(parted, letter);
        return parted.ToString();
    }

    private static void AppendParted(StringBuilder parted, char letter)
    {
        for (char mark = FirstMark; mark <= LastMark; mark++)
        {
            string pairs = PairsOf(mark);
            for (int at = 0; at < pairs.Length; at += 2)
            {
                if (pairs[at + 1] != letter)
                    continue;
                AppendParted(parted, pairs[at]);
                parted.Append(mark);
                return;
            }
        }

        parted.Append(letter);
    }

    // Each letter that takes the mark, followed by the two as one character.
    private static string PairsOf(char mark) => mark switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ",
        '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηήιίϋΰοόυύωώ"
            + "ϒϓГЃКЌгѓкќÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứ",
        '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷẠẬạậẸỆẹệỌỘọộ",
        '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ",
        '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳ",
        '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўẠẶạặ",
        '\u0307' => "CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯ",
        '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋϒϔЕЁІЇеёії",
        '\u0309' => "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ",
        '\u030A' => "AÅaåUŮuů",
        '\u030B' => "OŐoőUŰuű",
        '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ",
        '\u030F' => "AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕ",
        '\u0311' => "AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ",
        '\u031B' => "OƠoơUƯuư",
        '\u0323' => "AẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ",
        '\u0326' => "SȘsșTȚtț",
        '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩ",
        '\u0328' => "AĄaąEĘeęIĮiįUŲuųOǪoǫ",
        _ => "",
    };
}
