import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.opensearch.Version;
import org.opensearch.common.settings.Settings;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugins.PluginInfo;

/** A real OpenSearch node from Maven's jars. Each argument is a setting, as name=value. */
@SuppressWarnings({"rawtypes", "unchecked"})
public class TestNode extends Node {
    TestNode(Settings settings) throws Exception {
        super(InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "node"), plugins(), true);
    }

    /** Version 2 takes their classes, and version 3 their descriptions. */
    static Collection plugins() throws Exception {
        boolean isVersion2 = Version.CURRENT.major == 2;
        Collection plugins = new ArrayList();
        for (String module : List.of("transport.Netty4", "analysis.common.CommonAnalysis")) {
            String name = "org.opensearch." + module + (isVersion2 ? "Plugin" : "ModulePlugin");
            plugins.add(
                isVersion2
                    ? Class.forName(name)
                    : new PluginInfo(name, "", "1", Version.CURRENT, "21", name, null, List.of(), false));
        }
        return plugins;
    }

    public static void main(String[] arguments) throws Exception {
        Settings.Builder settings = Settings.builder();
        for (String argument : arguments) {
            String[] parts = argument.split("=", 2);
            settings.put(parts[0], parts[1]);
        }
        new TestNode(settings.build()).start();
        new CountDownLatch(1).await();
    }
}
